import type { Channels } from '../../blocks/context.ts';
import { Follower } from '../../blocks/follower.ts';
import { Part } from '../../blocks/part.ts';
import { createRamps, Ramp } from '../../blocks/ramp.ts';
import { Watch } from '../../blocks/watch.ts';
import { formula } from '../../formulas/formula.ts';
import { SPEAKERS } from '../../layouts.ts';
import { parameterIndex, speakerParameterId } from '../../settings/parameters.ts';

const OUTPUT_GAIN = parameterIndex('output-gain');

/** By seat. */
const [TRIMS, MUTES, SOLOS] = (['trim', 'mute', 'solo'] as const).map((kind) =>
  SPEAKERS.map((speaker) => parameterIndex(speakerParameterId(kind, speaker))),
);

const trimmed = formula((sample: number, gain: number, outputGain: number) => sample * (gain * outputGain));

/** Trim, mute and solo for each speaker, and the output gain. A solo on a speaker that the room lacks does nothing. */
export class Trims extends Part {
  /** By seat. */
  private readonly gains = createRamps(this.context, SPEAKERS.length);
  private readonly watch = new Watch(this.context, [...TRIMS, ...MUTES, ...SOLOS]);
  private readonly output = new Ramp(this.context);
  private readonly follower = new Follower(this.context, [OUTPUT_GAIN], () =>
    this.output.moveTo(this.context.controls.gain(OUTPUT_GAIN)),
  );
  /** True while every speaker's own gain rests at 1. */
  private neutral = false;

  process(speakers: Channels): void {
    const { seats } = this.context.routing.room;
    const { output } = this;
    this.follower.follow();
    const moved = this.watch.changed();
    if (this.neutral && !moved && output.staysAt(1)) return;
    this.neutral = true;
    const anySolo = moved ? this.strongestSolo(seats) : 0;
    for (let i = 0; i < seats.length; i++) {
      const gain = this.gains[seats[i]];
      gain.moveTo(moved ? this.gainOf(seats[i], anySolo) : gain.to);
      if (gain.staysAt(1) && output.staysAt(1)) continue;
      trimmed.run(this.context.kernels, speakers[seats[i]], speakers[seats[i]], gain.now, output.now);
      this.neutral &&= gain.staysAt(1);
    }
  }

  private strongestSolo(seats: readonly number[]): number {
    const { values } = this.context.controls;
    let strongest = 0;
    for (let i = 0; i < seats.length; i++) strongest = Math.max(strongest, values[SOLOS[seats[i]]]);
    return strongest;
  }

  private gainOf(seat: number, anySolo: number): number {
    const { controls } = this.context;
    const audible = (1 - controls.values[MUTES[seat]]) * (1 - anySolo + controls.values[SOLOS[seat]]);
    return audible * controls.gain(TRIMS[seat]);
  }
}
