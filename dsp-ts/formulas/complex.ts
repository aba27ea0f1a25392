// Complex numbers, for use inside formulas. The script must not call these, because they allocate their results.

import { type Arrays, formula } from './formula.ts';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A complex number for each bin. */
export type Spectrum = Arrays<Complex>;

export function createSpectrum(bins: number): Spectrum {
  return { re: new Float32Array(bins), im: new Float32Array(bins) };
}

export const added = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });

export const subtracted = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });

export const conjugate = (a: Complex): Complex => ({ re: a.re, im: -a.im });

export const polar = (magnitude: number, radians: number): Complex => ({
  re: magnitude * Math.cos(radians),
  im: magnitude * Math.sin(radians),
});

/** The in-phase power that two values share. */
export const crossPower = (a: Complex, b: Complex): number => a.re * b.re + a.im * b.im;

export const powerOf = (a: Complex): number => crossPower(a, a);

export const scaled = formula((a: Complex, gain: number): Complex => ({ re: a.re * gain, im: a.im * gain }));

export const product = formula(
  (a: Complex, b: Complex): Complex => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re }),
);
