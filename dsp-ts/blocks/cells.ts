// A cell is an array of one number. Formulas write it and read it, so it can change while a tape plays.

import type { Channels } from './context.ts';

/** An array for each name, as a formula takes a record. */
export type Fields<Name extends string> = Readonly<Record<Name, Float32Array>>;

/** Views of an array, in pieces of one length. */
export function piecesOf(array: Float32Array, length = 1): Channels {
  return Array.from({ length: array.length / length }, (_, i) => array.subarray(i * length, (i + 1) * length));
}

/** Views of an array, in an equal piece for each name. */
export function fieldsOf<Name extends string>(array: Float32Array, names: readonly Name[]): Fields<Name> {
  const pieces = piecesOf(array, array.length / names.length);
  return Object.fromEntries(names.map((name, i) => [name, pieces[i]])) as Fields<Name>;
}

/** The cell at one index of each field. */
export function cellsAt<Name extends string>(fields: Fields<Name>, index: number): Fields<Name> {
  const cells = Object.entries<Float32Array>(fields).map(([name, array]) => [name, array.subarray(index, index + 1)]);
  return Object.fromEntries(cells);
}
