import { powerDb } from '../../../dsp-ts/blocks/units.ts';

export interface Response {
  readonly re: number;
  readonly im: number;
  readonly db: number;
  readonly degrees: number;
}

/** An impulse response's gain and phase at one frequency, for an impulse at frame `at`. Silence is −200 dB. */
export function responseAt(signal: Float32Array, at: number, frequencyHz: number, rateHz: number): Response {
  let re = 0;
  let im = 0;
  for (let frame = 0; frame < signal.length; frame++) {
    if (signal[frame] === 0) continue;
    const radians = (2 * Math.PI * frequencyHz * (frame - at)) / rateHz;
    re += signal[frame] * Math.cos(radians);
    im -= signal[frame] * Math.sin(radians);
  }
  return {
    re,
    im,
    db: powerDb(Math.max(re * re + im * im, 1e-20)),
    degrees: (Math.atan2(im, re) * 180) / Math.PI,
  };
}
