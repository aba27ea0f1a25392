import type { Channels, Context } from '../../blocks/context.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { Watch } from '../../blocks/watch.ts';
import { SPEAKERS } from '../../layouts.ts';
import { parameterIndex, speakerParameterId } from '../../settings/parameters.ts';

const OUTPUT_GAIN = parameterIndex('output-gain');

interface Strip {
  readonly trimIndex: number;
  readonly muteIndex: number;
  readonly soloIndex: number;
  readonly gain: Ramp;
}

/** Trim, mute and solo for each speaker, and the output gain. A solo on a speaker that the room lacks does nothing. */
export class Trims {
  /** By seat. */
  private readonly strips: readonly Strip[];
  private readonly watch: Watch;
  /** True while every gain rests at 1. */
  private neutral = false;

  constructor(private readonly context: Context) {
    this.strips = SPEAKERS.map((speaker) => ({
      trimIndex: parameterIndex(speakerParameterId('trim', speaker)),
      muteIndex: parameterIndex(speakerParameterId('mute', speaker)),
      soloIndex: parameterIndex(speakerParameterId('solo', speaker)),
      gain: new Ramp(context),
    }));
    const indices = this.strips.flatMap(({ trimIndex, muteIndex, soloIndex }) => [trimIndex, muteIndex, soloIndex]);
    this.watch = new Watch(context, [OUTPUT_GAIN, ...indices]);
  }

  process(speakers: Channels): void {
    const { seats } = this.context.routing.room;
    const moved = this.watch.changed();
    if (this.neutral && !moved) return;
    this.neutral = true;
    const anySolo = moved ? this.strongestSolo(seats) : 0;
    for (let i = 0; i < seats.length; i++) {
      const strip = this.strips[seats[i]];
      const { gain } = strip;
      gain.moveTo(moved ? this.gainOf(strip, anySolo) : gain.to);
      if (gain.staysAt(1)) continue;
      gain.scale(speakers[seats[i]], speakers[seats[i]]);
      this.neutral = false;
    }
  }

  private strongestSolo(seats: readonly number[]): number {
    const { values } = this.context.controls;
    let strongest = 0;
    for (let i = 0; i < seats.length; i++) strongest = Math.max(strongest, values[this.strips[seats[i]].soloIndex]);
    return strongest;
  }

  private gainOf(strip: Strip, anySolo: number): number {
    const { trimIndex, muteIndex, soloIndex } = strip;
    const { controls } = this.context;
    const audible = (1 - controls.values[muteIndex]) * (1 - anySolo + controls.values[soloIndex]);
    return audible * controls.gain(trimIndex) * controls.gain(OUTPUT_GAIN);
  }
}
