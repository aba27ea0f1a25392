// Kernels that give one number, and what is made of such numbers.

import { sumOfProducts } from '../formulas/arithmetic.ts';
import type { Kernels } from '../kernels/index.ts';

const result = new Float32Array(1);

export function dotOf(kernels: Kernels, a: Float32Array, b: Float32Array): number {
  sumOfProducts.run(kernels, result, a, b);
  return result[0];
}

export function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** For the kernels that take slices: so many, of nearly one length. */
export function evenEdges(frames: number, slices: number): Int32Array {
  return Int32Array.from({ length: slices + 1 }, (_, i) => Math.round((i * frames) / slices));
}

/** The first of the items whose cost is lowest. */
export function cheapest<Item>(items: readonly Item[], costOf: (item: Item) => number): Item {
  const costs = items.map(costOf);
  return items[costs.reduce((best, cost, i) => (cost < costs[best] ? i : best), 0)];
}
