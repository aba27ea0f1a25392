// What the compiler's plain loops call. plugin-host/kernels/operands.h makes the same checks.

import type { Operand } from './formula.ts';

/** The span of a sum over all elements. */
export const WHOLE = new Int32Array(0);

function refuse(name: string): never {
  throw new RangeError(`${name}: sizes don't fit`);
}

export function checkLength(name: string, out: Float32Array, length: number): void {
  if (out.length !== length) refuse(name);
}

/** Undefined if the operand is one number for all elements. */
export function arrayOf(name: string, operand: Operand, length: number): Float32Array | undefined {
  if (typeof operand === 'number' || operand.length === 1) return undefined;
  return operand.length === length ? operand : refuse(name);
}

export function numberOf(operand: Operand): number {
  return typeof operand === 'number' ? operand : operand.length === 1 ? operand[0] : 0;
}

/** Folds the operands of a sum into their length, starting from 1. */
export function lengthWith(length: number, operand: Operand): number {
  return typeof operand === 'number' || operand.length === 1 ? length : operand.length;
}

export function endOf(name: string, span: Int32Array, length: number): number {
  if (span.length === 0) return length;
  return span.length === 2 && span[0] >= 0 && span[0] <= span[1] && span[1] <= length ? span[1] : refuse(name);
}
