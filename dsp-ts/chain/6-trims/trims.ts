import type { Channels } from '../../blocks/context.ts';
import { Part } from '../../blocks/part.ts';
import { createRamps } from '../../blocks/ramp.ts';
import { Watch } from '../../blocks/watch.ts';
import { SPEAKERS } from '../../layouts.ts';
import { parameterIndex, speakerParameterId } from '../../settings/parameters.ts';

const OUTPUT_GAIN = parameterIndex('output-gain');

/** By seat. */
const [TRIMS, MUTES, SOLOS] = (['trim', 'mute', 'solo'] as const).map((kind) =>
  SPEAKERS.map((speaker) => parameterIndex(speakerParameterId(kind, speaker))),
);

/** Trim, mute and solo for each speaker, and the output gain. A solo on a speaker that the room lacks does nothing. */
export class Trims extends Part {
  /** By seat. */
  private readonly gains = createRamps(this.context, SPEAKERS.length);
  private readonly watch = new Watch(this.context, [OUTPUT_GAIN, ...TRIMS, ...MUTES, ...SOLOS]);
  /** True while every gain rests at 1. */
  private neutral = false;

  process(speakers: Channels): void {
    const { seats } = this.context.routing.room;
    const moved = this.watch.changed();
    if (this.neutral && !moved) return;
    this.neutral = true;
    const anySolo = moved ? this.strongestSolo(seats) : 0;
    for (let i = 0; i < seats.length; i++) {
      const gain = this.gains[seats[i]];
      gain.moveTo(moved ? this.gainOf(seats[i], anySolo) : gain.to);
      if (gain.staysAt(1)) continue;
      gain.scale(speakers[seats[i]], speakers[seats[i]]);
      this.neutral = false;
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
    return audible * controls.gain(TRIMS[seat]) * controls.gain(OUTPUT_GAIN);
  }
}
