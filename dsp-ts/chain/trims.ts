import type { Channels, Context } from '../blocks/context.ts';
import { Ramp } from '../blocks/ramp.ts';
import { parameterIndex, speakerParameterId } from '../settings/parameters.ts';

const OUTPUT_GAIN = parameterIndex('output-gain');

interface Strip {
  readonly trimIndex: number;
  readonly muteIndex: number;
  readonly soloIndex: number;
  readonly gain: Ramp;
}

/** Trim, mute and solo for each speaker, and the output gain. A solo on a speaker that the layout lacks does nothing. */
export class Trims {
  private readonly strips: readonly Strip[];

  constructor(private readonly context: Context) {
    this.strips = context.layout.speakers.map((speaker) => ({
      trimIndex: parameterIndex(speakerParameterId('trim', speaker)),
      muteIndex: parameterIndex(speakerParameterId('mute', speaker)),
      soloIndex: parameterIndex(speakerParameterId('solo', speaker)),
      gain: new Ramp(),
    }));
  }

  reset(): void {
    for (let channel = 0; channel < this.strips.length; channel++) this.strips[channel].gain.reset();
  }

  process(speakers: Channels): void {
    const { kernels, controls } = this.context;
    const anySolo = controls.moved ? this.strongestSolo() : 0;
    for (let channel = 0; channel < speakers.length; channel++) {
      const strip = this.strips[channel];
      const { gain } = strip;
      gain.moveTo(controls.moved ? this.gainOf(strip, anySolo) : gain.to);
      if (!gain.staysAt(1)) kernels.ramp(speakers[channel], speakers[channel], gain.from, gain.to);
    }
  }

  private strongestSolo(): number {
    const { values } = this.context.controls;
    let strongest = 0;
    for (let i = 0; i < this.strips.length; i++) strongest = Math.max(strongest, values[this.strips[i].soloIndex]);
    return strongest;
  }

  private gainOf(strip: Strip, anySolo: number): number {
    const { trimIndex, muteIndex, soloIndex } = strip;
    const { controls } = this.context;
    const audible = (1 - controls.values[muteIndex]) * (1 - anySolo + controls.values[soloIndex]);
    return audible * controls.gain(trimIndex) * controls.gain(OUTPUT_GAIN);
  }
}
