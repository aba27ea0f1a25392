// Formulas that use every part of the language, whether or not the chain does.

import { clamp, gainFromDb } from '../../dsp-ts/blocks/units.ts';
import { type Complex, product } from '../../dsp-ts/formulas/complex.ts';
import { formula, sum } from '../../dsp-ts/formulas/formula.ts';

const HALF = gainFromDb(-6);
const TABLE = { steps: [2, -3], on: 1 < 2 } as const;

function twice(step: (x: number) => number, x: number): number {
  return step(step(x));
}

export const arithmetic = formula((a: number, b: number) => [a + b, a - -b, a * b, a / b, -a, 1 / (a * -0)]);

export const powers = formula((a: number, b: number) => [a ** 0, a ** 1, a ** 7, a ** -2, a ** 0.3, 10 ** b]);

export const comparisons = formula((a: number, b: number) => [
  a < b ? 1 : 2,
  a <= b ? 1 : 2,
  a > b || a === 0 ? 1 : 2,
  a >= b && a !== 1 ? 1 : 2,
  !(a < b) && TABLE.on ? a : b,
  a < Infinity ? a : 0,
]);

export const rounding = formula((a: number) => [
  Math.floor(a),
  Math.ceil(a),
  Math.round(a),
  Math.round(a / 2),
  Math.trunc(a),
  Math.floor(a * 2 ** 40),
  Math.sign(a),
  Math.abs(a),
]);

export const functions = formula((a: number, b: number) => ({
  limits: [Math.min(a, b, 0.5), Math.max(a, b), clamp(a, -HALF, HALF)],
  growth: [Math.sqrt(a), Math.hypot(a, b), a ** b, Math.exp(a), Math.log(a), Math.log2(a), Math.log10(a)],
  angles: [Math.sin(a), Math.cos(a), Math.tan(a), Math.asin(a), Math.acos(a), Math.atan(a), Math.atan2(a, b)],
  soft: Math.tanh(Math.PI * a),
}));

export const structure = formula((z: Complex, _unused: number, [first, second]: readonly number[]) => {
  const { re, im: other } = product(z, { re: first, im: second });
  const offset = (x: number) => x + TABLE.steps[1] * re;
  return { shifted: twice(offset, other), first };
});

export const moments = sum((a: number, weight: number) => ({ mean: weight * a, square: weight * a ** 2, count: 1 }));
