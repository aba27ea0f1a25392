// A network's weights, as training writes them and as its layers read them.

/** Rows of signed bytes, each times its row's step. Each UTF-16 unit of `pairs` holds two, the first in its low half. */
export interface PackedMatrix {
  readonly columns: number;
  readonly steps: readonly number[];
  readonly pairs: string;
}

/** It has a row for each input of its layer, and a last one for the bias. Nothing may write to it. */
export type Matrix = FloatMatrix | ByteMatrix;

interface FloatMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float32Array;
}

/** Four bytes to a word. It stays in the cache where floats would not. */
interface ByteMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly words: Int32Array;
  readonly steps: Float32Array;
}

/** A larger matrix stays in bytes. */
const MOST_FLOATS = 4096;

function unpackMatrix({ columns, steps: rowSteps, pairs }: PackedMatrix): Matrix {
  const units = new Uint16Array(pairs.length);
  for (let i = 0; i < units.length; i++) units[i] = pairs.charCodeAt(i);
  const [rows, steps] = [rowSteps.length, new Float32Array(rowSteps)];
  if (rows * columns > MOST_FLOATS && columns % 4 === 0) {
    return { rows, columns, steps, words: new Int32Array(units.buffer) };
  }
  const bytes = new Int8Array(units.buffer, 0, rows * columns);
  return { rows, columns, values: Float32Array.from(bytes, (byte, i) => byte * steps[Math.floor(i / columns)]) };
}

/**
 * Call it in a `*.embedded.ts` module, so that a process holds the result once (bundle/embedded-data.ts). A matrix is
 * unpacked when it is first read, since most commands leave the models to the native engine.
 */
export function unpack<Name extends string>(file: Readonly<Record<Name, PackedMatrix>>): Record<Name, Matrix> {
  const matrices = Object.entries<PackedMatrix>(file).map(([name, packed]) => {
    let matrix: Matrix | undefined;
    return [name, { enumerable: true, get: () => (matrix ??= unpackMatrix(packed)) }];
  });
  return Object.defineProperties({} as Record<Name, Matrix>, Object.fromEntries(matrices));
}
