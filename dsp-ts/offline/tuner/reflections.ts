// The reflections of a stereo recording, from the filter that makes its side signal out of its mid.

import { LONGEST_REFLECTION_MS } from '../../chain/2-mono-to-stereo/virtual-pair.ts';
import type { Response } from '../cross-spectrum.ts';
import { overlapAt } from '../frames.ts';
import { FUSED_MS, type ReflectionFigures, SECOND_MS } from './room.ts';
import { FIGURES } from './targets.ts';

/** A reflection is this many times the median of the response around it. Noise reaches about half of that. */
const PROMINENCE = 7;
const AROUND_MS = 8;

/** The first reflection is at most 24 dB below the strongest, and 50 dB below the direct sound. */
const LEAST_OF_STRONGEST = 0.06;
const LEAST_GAIN = 0.003;

/** Less of the reflected energy than this is of no account. */
const LEAST_SHARE = 0.05;

/** The envelope of a response, from the direct sound to the longest reflection. Lags are in frames. */
class Echogram {
  private readonly fused: number;
  private readonly soonest: number;
  private readonly around: number;
  private readonly longest: number;
  private readonly gains: Float32Array;
  /** For each lag. No room answers early, so the response before the direct sound shows how much of it is noise. */
  private readonly noise: number;

  constructor(envelope: Float32Array, sampleRateHz: number) {
    const framesOf = (milliseconds: number): number => Math.ceil((milliseconds * sampleRateHz) / 1000);
    [this.fused, this.around, this.longest] = [FUSED_MS, AROUND_MS, LONGEST_REFLECTION_MS].map(framesOf);
    this.soonest = framesOf(FIGURES['first-reflection'].min);
    const lags = envelope.slice(0, this.longest + this.around);
    this.gains = lags.map((gain, lag) => gain / overlapAt(lag / envelope.length));
    const early = envelope.subarray(-this.longest, -this.around);
    this.noise = early.reduce((sum, gain) => sum + gain * gain, 0) / early.length;
  }

  /** The lags of the reflections that stand out, in order. */
  peaks(): number[] {
    const { gains } = this;
    const lags: number[] = [];
    for (let lag = this.soonest; lag <= this.longest; lag++) {
      const gain = gains[lag];
      if (gain < LEAST_GAIN || gain < gains[lag - 1] || this.near(lag, this.fused).some((other) => other > gain))
        continue;
      const neighbours = this.near(lag, this.around).slice().sort();
      if (gain >= PROMINENCE * neighbours[neighbours.length >> 1]) lags.push(lag);
    }
    const strongest = Math.max(...lags.map((lag) => gains[lag]));
    return lags.filter((lag) => gains[lag] >= LEAST_OF_STRONGEST * strongest);
  }

  energyAt(lag: number): number {
    return this.energyOf(this.near(lag, this.fused));
  }

  energyAfter(lag: number): number {
    return this.energyOf(this.gains.subarray(lag + this.fused + 1));
  }

  /** Where half of the energy after this lag has arrived. */
  middleAfter(lag: number): number {
    let middle = lag + this.fused;
    for (let left = this.energyAfter(lag) / 2; left > 0 && middle < this.longest; ) {
      left -= this.gains[++middle] ** 2 - this.noise;
    }
    return middle;
  }

  private near(lag: number, reach: number): Float32Array {
    return this.gains.subarray(Math.max(0, lag - reach), lag + reach + 1);
  }

  private energyOf(gains: Float32Array): number {
    return Math.max(
      0,
      gains.reduce((sum, gain) => sum + gain * gain - this.noise, 0),
    );
  }
}

/** Undefined if no reflection stands out, as in most mixes of many sources. */
export function findReflections({ envelope }: Response, sampleRateHz: number): Partial<ReflectionFigures> | undefined {
  const msOf = (lag: number): number => Math.min((1000 * lag) / sampleRateHz, LONGEST_REFLECTION_MS);
  const echogram = new Echogram(envelope, sampleRateHz);
  const peaks = echogram.peaks();
  if (!peaks.some((lag) => echogram.energyAt(lag) >= LEAST_SHARE * echogram.energyAfter(0))) return undefined;
  const [first, ...others] = peaks;
  const reverb = echogram.energyAfter(first);
  const share = reverb / (reverb + echogram.energyAt(first));
  const second = others.find((lag) => echogram.energyAt(lag) >= reverb / 2);
  if (second === undefined && !(share >= LEAST_SHARE)) return { 'first-reflection': msOf(first), reverb: 0 };
  // One tap stands in for a diffuse tail, so it must not be heard as an echo.
  const diffuseMs = Math.min(msOf(echogram.middleAfter(first)), msOf(first) + SECOND_MS);
  return { 'first-reflection': msOf(first), reverb: 100 * share, 'reverb-delay': second ? msOf(second) : diffuseMs };
}
