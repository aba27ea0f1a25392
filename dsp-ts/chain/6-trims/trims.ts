import type { Channels } from '../../blocks/context.ts';
import { Follower } from '../../blocks/follower.ts';
import { Part } from '../../blocks/part.ts';
import { createRamps, Ramp } from '../../blocks/ramp.ts';
import { Watch } from '../../blocks/watch.ts';
import { formula } from '../../formulas/formula.ts';
import { SPEAKERS } from '../../layouts.ts';
import { parameterIndex, speakerParameterId } from '../../settings/parameters.ts';

const OUTPUT_GAIN = parameterIndex('output-gain');

/** By speaker index. */
const [TRIMS, MUTES, SOLOS] = (['trim', 'mute', 'solo'] as const).map((kind) =>
  SPEAKERS.map((speaker) => parameterIndex(speakerParameterId(kind, speaker))),
);

const trimmed = formula((sample: number, gain: number, outputGain: number) => sample * (gain * outputGain));

/** Trim, mute and solo for each speaker, and the output gain. A solo on a speaker that the layout lacks does nothing. */
export class Trims extends Part {
  /** By speaker index. */
  private readonly gains = createRamps(this.context, SPEAKERS.length);
  private readonly switches = new Watch(this.context, [...MUTES, ...SOLOS]);
  private readonly output = new Ramp(this.context);
  private readonly outputFollower = new Follower(this.context, [OUTPUT_GAIN], () =>
    this.output.moveTo(this.context.controls.gain(OUTPUT_GAIN)),
  );
  private readonly trimFollower = new Follower(this.context, TRIMS, () => this.moveGains());
  private switched = false;
  private anySolo = 0;

  process(speakers: Channels): void {
    const { indices } = this.context.routing.layout;
    const { output } = this;
    this.switched = this.switches.changed();
    if (this.switched) this.anySolo = this.strongestSolo(indices);
    this.outputFollower.follow();
    this.trimFollower.follow();
    for (let i = 0; i < indices.length; i++) {
      const gain = this.gains[indices[i]];
      if (gain.staysAt(1) && output.staysAt(1)) continue;
      trimmed.run(this.context.kernels, speakers[indices[i]], speakers[indices[i]], gain.now, output.now);
    }
  }

  private moveGains(): void {
    const { controls, routing } = this.context;
    const { indices } = routing.layout;
    for (let i = 0; i < indices.length; i++) {
      const gain = this.gains[indices[i]];
      if (this.switched || controls.moves(TRIMS[indices[i]])) gain.moveTo(this.gainOf(indices[i]));
      else if (gain.moves) gain.moveTo(gain.to);
    }
  }

  private strongestSolo(indices: readonly number[]): number {
    const { values } = this.context.controls;
    let strongest = 0;
    for (let i = 0; i < indices.length; i++) strongest = Math.max(strongest, values[SOLOS[indices[i]]]);
    return strongest;
  }

  private gainOf(speakerIndex: number): number {
    const { controls } = this.context;
    const audible =
      (1 - controls.values[MUTES[speakerIndex]]) * (1 - this.anySolo + controls.values[SOLOS[speakerIndex]]);
    return audible * controls.gain(TRIMS[speakerIndex]);
  }
}
