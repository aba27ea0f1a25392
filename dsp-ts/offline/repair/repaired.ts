import { type Channels, createChannels } from '../../blocks/context.ts';
import { glide } from '../../blocks/ramp.ts';
import { sanitise } from '../../blocks/sanitise.ts';
import { clamp } from '../../blocks/units.ts';
import { delayTap, type Mix, mixFor, remixed, UNMIXED } from '../../faults/correction.ts';
import { FAULTS, HEALTHY, LONGEST_SKEW_US } from '../../faults/faults.ts';
import type { Kernels } from '../../kernels/index.ts';
import type { Recording } from '../recording.ts';
import type { Trajectories } from './survey.ts';

/** The correction crosses each block in a straight line. */
const BLOCK_FRAMES = 1024;

/** Of the sinc. It is true to within −70 dB up to 0.45 of the sample rate. */
const REACH_FRAMES = 32;

/** A skew is corrected in steps of this size, so that a steady one needs one filter. At 20 kHz, half a step is −50 dB. */
const STEP_US = 0.05;

/** The correction at the edge of a block. */
interface Edge {
  readonly mix: Mix;
  /** How much sooner L and R are played. */
  readonly advances: readonly number[];
}

/** Corrects blocks of a pair. It can read ahead, so the late side moves back to its place. */
class Corrector {
  /** The frames that a block needs on each side. */
  readonly margin: number;
  private readonly places: Float32Array;
  private readonly taps: Float32Array;
  private tapsAdvance = 0;
  private readonly former = new Float32Array(BLOCK_FRAMES);
  private readonly progress = this.former.map((_, frame) => (frame + 1) / BLOCK_FRAMES);
  private readonly span = Int32Array.of(0, BLOCK_FRAMES);

  constructor(
    private readonly kernels: Kernels,
    private readonly trajectories: Trajectories,
    private readonly sampleRateHz: number,
  ) {
    this.margin = REACH_FRAMES + Math.ceil(1e-6 * LONGEST_SKEW_US * sampleRateHz);
    this.places = new Float32Array(this.margin + REACH_FRAMES + 1).map((_, tap) => tap - this.margin);
    this.taps = this.places.slice();
  }

  /** `signals` hold the block that starts at this frame, with its margins. */
  correct(out: Channels, signals: Channels, start: number): void {
    const { kernels, former, progress } = this;
    const [from, to] = [this.edgeAt(start), this.edgeAt(start + BLOCK_FRAMES)];
    for (const [side, signal] of signals.entries()) {
      const moves = from.advances[side] !== to.advances[side];
      if (moves) this.advance(former, signal, from.advances[side]);
      this.advance(out[side], signal, to.advances[side]);
      if (moves) glide.run(kernels, out[side], former, out[side], progress);
    }
    remixed.run(kernels, out, out, from.mix, to.mix, progress);
  }

  private edgeAt(frame: number): Edge {
    const [faults, mix] = [{ ...HEALTHY }, { ...UNMIXED }];
    for (const fault of FAULTS) faults[fault] = this.trajectories[fault].at(frame / this.sampleRateHz);
    mixFor(mix, faults);
    const skewUs = faults.dead === 0 ? STEP_US * Math.round(faults.skewUs / STEP_US) : 0;
    return { mix, advances: [-skewUs, skewUs].map((lateUs) => 1e-6 * Math.max(lateUs, 0) * this.sampleRateHz) };
  }

  private advance(out: Float32Array, signal: Float32Array, frames: number): void {
    const { kernels, margin, taps } = this;
    if (frames === 0) {
      out.set(signal.subarray(margin, -margin));
      return;
    }
    if (frames !== this.tapsAdvance) delayTap.run(kernels, taps, this.places, -frames, REACH_FRAMES);
    this.tapsAdvance = frames;
    kernels.convolve(out, signal.subarray(margin - REACH_FRAMES), taps, this.span);
  }
}

export const isHealthy = (trajectories: Trajectories): boolean => FAULTS.every((fault) => trajectories[fault].healthy);

/** A view of a stereo recording without its faults. A frame is the same however the recording is read. */
export function repaired(kernels: Kernels, recording: Recording, trajectories: Trajectories): Recording {
  const { sampleRateHz, frames } = recording;
  const corrector = new Corrector(kernels, trajectories, sampleRateHz);
  const { margin } = corrector;
  const block = createChannels(2, BLOCK_FRAMES);
  let signals = createChannels(2, 0);
  const read = (channels: Channels, start: number): void => {
    const end = start + channels[0].length;
    const first = BLOCK_FRAMES * Math.floor(start / BLOCK_FRAMES);
    const length = BLOCK_FRAMES * Math.ceil(end / BLOCK_FRAMES) - first + 2 * margin;
    if (signals[0].length !== length) signals = createChannels(2, length);
    recording.read(signals, first - margin);
    sanitise(kernels, signals);
    for (let at = first; at < end; at += BLOCK_FRAMES) {
      const parts = signals.map((signal) => signal.subarray(at - first, at - first + BLOCK_FRAMES + 2 * margin));
      corrector.correct(block, parts, at);
      const from = Math.max(start, at);
      for (const [side, out] of channels.entries()) out.set(block[side].subarray(from - at, end - at), from - start);
    }
    for (const out of channels) out.fill(0, 0, Math.max(0, -start)).fill(0, clamp(frames - start, 0, out.length));
  };
  return { sampleRateHz, frames, channels: 2, read };
}
