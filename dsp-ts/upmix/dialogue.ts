import type { Channels, Context } from '../blocks/context.ts';
import { Ramp } from '../blocks/ramp.ts';
import { binCount, Spectrum, sampleResponse } from '../blocks/spectrum.ts';
import type { Stft } from '../blocks/stft.ts';
import { highPassGain } from '../blocks/units.ts';
import { parameterIndex } from '../settings/parameters.ts';
import type { Centre } from './centre.ts';

const LEVEL = parameterIndex('dialogue-level');

/** A centred bass line or cymbal lies outside these, and keeps its level. */
const LOWEST_SPEECH_HZ = 120;
const HIGHEST_SPEECH_HZ = 8000;

function speechBandGain(frequencyHz: number): number {
  return highPassGain(frequencyHz, LOWEST_SPEECH_HZ, 4) * (1 - highPassGain(frequencyHz, HIGHEST_SPEECH_HZ, 4));
}

/** Changes the level of centred sound in the speech band, whether C carries it or L and R do. */
export class Dialogue {
  private readonly speechBand: Float32Array;
  private readonly gains: Float32Array;
  private readonly spectrum: Spectrum;
  private readonly overlap: Float32Array;
  private readonly change: Float32Array;
  private readonly part: Float32Array;
  private readonly extraGain = new Ramp();
  private readonly inCentre = new Ramp();

  constructor(
    private readonly context: Context,
    private readonly stft: Stft,
    private readonly centre: Centre,
  ) {
    this.speechBand = sampleResponse(context, speechBandGain);
    this.gains = new Float32Array(binCount(context));
    this.spectrum = new Spectrum(context);
    this.overlap = new Float32Array(context.blockFrames);
    this.change = new Float32Array(context.blockFrames);
    this.part = new Float32Array(context.blockFrames);
  }

  reset(): void {
    this.overlap.fill(0);
    this.extraGain.reset();
    this.inCentre.reset();
  }

  process(speakers: Channels): void {
    const { kernels, controls } = this.context;
    const { change, part, inCentre } = this;
    this.extraGain.moveTo(controls.gain(LEVEL) - 1);
    inCentre.moveTo(this.centre.amount);
    if (this.extraGain.staysAt(0)) return;

    kernels.multiply(this.gains, this.centre.share, this.speechBand);
    kernels.scale(this.gains, this.gains, this.extraGain.to / 2, 0);
    this.spectrum.setWeighted(this.centre.sum, this.gains);
    this.stft.synthesise(change, this.spectrum, this.overlap);

    kernels.ramp(part, change, 1 - inCentre.from, 1 - inCentre.to);
    kernels.add(speakers[0], speakers[0], part);
    kernels.add(speakers[1], speakers[1], part);
    if (this.centre.channel < 0) return;
    kernels.ramp(part, change, inCentre.from, inCentre.to);
    kernels.mix(speakers[this.centre.channel], speakers[this.centre.channel], 1, part, Math.SQRT2);
  }
}
