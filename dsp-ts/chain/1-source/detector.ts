import { type Channels, framesOf } from '../../blocks/context.ts';
import { Part } from '../../blocks/part.ts';
import { firstAbove, peakOf } from '../../blocks/peak.ts';
import { untaped } from '../../blocks/sequencer.ts';
import { clamp } from '../../blocks/units.ts';
import { CHANNEL_GROUPS } from '../../detection/channel-groups.ts';
import { Presence } from '../../detection/presence.ts';
import { countStereo, LINGERING, newStereoCount, SOUNDING, TO_BED_MS, TO_STEREO_MS } from '../../detection/rules.ts';
import { formula } from '../../formulas/formula.ts';
import { parameterIndex } from '../../settings/parameters.ts';

const HOLD = parameterIndex('source-hold');

/** A group's share within one block. It falls from `start` until the frame `onset`, and rises from there. */
interface Envelope<Value = number> {
  readonly start: Value;
  readonly onset: Value;
  readonly riseFrames: Value;
}

const shareAt = formula((frame: number, { start, onset, riseFrames }: Envelope, fallFrames: number) => {
  const fallen = Math.max(0, start - Math.min(frame + 1, onset) / fallFrames);
  return Math.min(1, fallen + Math.max(0, frame + 1 - onset) / riseFrames);
});

/** The chain's filters have rung out after so many silent blocks. */
const SILENT_BLOCKS = 2;

/**
 * Tells how far out the channel groups of a bed carry sound. A channel group joins at the very frame of its first sound, whatever the
 * block size. They leave only together, for stereo, because the rears and tops of a real mix may rest for minutes.
 */
export class Detector extends Part {
  /** For each channel group and frame: 1 while the bed has the channel group, and 0 while it hasn't. The first is not used. */
  readonly shares: Channels = Array.from({ length: CHANNEL_GROUPS }, () =>
    this.context.memory.floats(this.context.blockFrames),
  );
  /** `group` is the outermost, or 0 for stereo. The sound began `soundFrames` before this block, unless it is silent. */
  readonly state = this.context.memory.keep({ group: 0, silentBlocks: SILENT_BLOCKS, soundFrames: 0 });

  private readonly presence = new Presence(this.context);
  private readonly count = this.context.memory.keep(newStereoCount());
  /** Of this block so far: in any channel, and outside L and R. */
  private readonly peaks = this.context.memory.floats(2);
  private readonly frames = new Float32Array(this.context.blockFrames).map((_, frame) => frame);
  private readonly envelopes = this.shares.map(
    (): Envelope<Float32Array> => ({
      start: new Float32Array(1),
      onset: new Float32Array(1),
      riseFrames: Float32Array.of(1),
    }),
  );
  private readonly riseFrames = framesOf(this.context, TO_BED_MS);
  private readonly fallFrames = framesOf(this.context, TO_STEREO_MS);
  private readonly decide = untaped(this.context, () => {
    if (this.context.clock.starts) this.startBlock();
    this.listen();
  });

  take(source: Channels): void {
    const { kernels, routing } = this.context;
    this.presence.take(source, routing.source);
    this.decide();
    for (let group = 1; group < CHANNEL_GROUPS; group++) {
      shareAt.run(kernels, this.shares[group], this.frames, this.envelopes[group], this.fallFrames);
    }
  }

  private startBlock(): void {
    const { blockFrames, sampleRateHz, controls } = this.context;
    const { state, count, peaks, envelopes } = this;
    countStereo(count, peaks[0], peaks[1], blockFrames / sampleRateHz);
    if (1000 * count.seconds >= controls.values[HOLD]) this.moveTo(0);
    state.silentBlocks = peaks[0] > LINGERING ? 0 : Math.min(SILENT_BLOCKS, state.silentBlocks + 1);
    state.soundFrames = Math.min(this.riseFrames, state.soundFrames + blockFrames);
    peaks[0] = peaks[1] = 0;
    for (let group = 1; group < CHANNEL_GROUPS; group++) {
      envelopes[group].start[0] = this.shares[group][blockFrames - 1];
      envelopes[group].onset[0] = group <= state.group ? 0 : blockFrames;
    }
  }

  private listen(): void {
    const { kernels, clock } = this.context;
    const { state, peaks, envelopes } = this;
    const { levels } = this.presence;
    const from = clock.span[0];
    const to = clock.span[1];
    for (let group = 0; group < peaks.length; group++) kernels.peak(peaks, group, levels[group], from, to);
    if (state.silentBlocks === SILENT_BLOCKS && peaks[0] > LINGERING) {
      state.silentBlocks = 0;
      state.soundFrames = -firstAbove(kernels, levels[0], LINGERING, from, to);
    }
    for (
      let group = state.group + 1;
      group < CHANNEL_GROUPS && peakOf(kernels, levels[group], from, to) > SOUNDING;
      group++
    ) {
      const onset = firstAbove(kernels, levels[group], SOUNDING, from, to);
      envelopes[group].onset[0] = onset;
      // Out of silence there is nothing to fade from.
      envelopes[group].riseFrames[0] = clamp(state.soundFrames + onset, 1, this.riseFrames);
      this.moveTo(group);
    }
  }

  /** Invalidates the tapes on a change, so that the meters show the new group from the next block on. */
  private moveTo(group: number): void {
    if (group !== this.state.group) this.context.clock.invalidate();
    this.state.group = group;
  }
}
