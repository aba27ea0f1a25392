// One channel of a FLAC frame (RFC 9639, section 9.2). Samples are doubles: a side channel has up to 33 bits, and the
// sum of a prediction up to 52, which a double holds exactly.

import type { BitReader } from './bit-reader.ts';

const TYPE = { constant: 0, verbatim: 1, fixed: 8, linear: 32 };

/** The weight of the latest sample comes first. */
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

const FORBIDDEN_PRECISION = 16;

/** With zeros after a predictor's own. */
const weights = new Float64Array(32);

function readPlain(reader: BitReader, out: Float64Array, from: number, to: number, bits: number): void {
  for (let i = from; i < to; i++) out[i] = reader.signed(bits);
}

function readResidual(reader: BitReader, out: Float64Array, order: number): boolean {
  const parameterBits = 4 + reader.unsigned(2);
  const partitionFrames = out.length / (1 << reader.unsigned(4));
  if (parameterBits > 5 || !Number.isInteger(partitionFrames) || partitionFrames < order) return false;
  for (let from = order, to = partitionFrames; to <= out.length; from = to, to += partitionFrames) {
    const parameter = reader.unsigned(parameterBits);
    if (parameter === (1 << parameterBits) - 1) readPlain(reader, out, from, to, reader.unsigned(5));
    else reader.rice(out, from, to, parameter);
  }
  return true;
}

/** Adds to each residual what the samples before it predict. The latest is added last, as the next sum waits for it. */
function predict(out: Float64Array, order: number, shift: number): void {
  if (order === 0) return;
  const scale = 2 ** -shift;
  const [first, second, third, fourth] = weights;
  let [a, b, c, d] = [1, 2, 3, 4].map((back) => out[order - back] ?? 0);
  for (let i = order; i < out.length; i++) {
    let sum = 0;
    for (let back = order - 1; back > 3; back--) sum += weights[back] * out[i - 1 - back];
    const sample = out[i] + Math.floor((sum + fourth * d + third * c + second * b + first * a) * scale);
    out[i] = sample;
    d = c;
    c = b;
    b = a;
    a = sample;
  }
}

function readPredicted(reader: BitReader, out: Float64Array, bits: number, type: number): boolean {
  const linear = type >= TYPE.linear;
  const order = linear ? type - TYPE.linear + 1 : type - TYPE.fixed;
  if (order > out.length || !(linear || FIXED_PREDICTORS[order])) return false;
  readPlain(reader, out, 0, order, bits);
  weights.fill(0);
  let shift = 0;
  if (linear) {
    const precision = reader.unsigned(4) + 1;
    shift = reader.signed(5);
    if (precision === FORBIDDEN_PRECISION || shift < 0) return false;
    readPlain(reader, weights, 0, order, precision);
  } else {
    weights.set(FIXED_PREDICTORS[order]);
  }
  if (!readResidual(reader, out, order)) return false;
  predict(out, order, shift);
  return true;
}

/** Fills `out`. False if the bits are no subframe. */
export function readSubframe(reader: BitReader, out: Float64Array, depth: number): boolean {
  const [padding, type] = [reader.unsigned(1), reader.unsigned(6)];
  const wastedBits = reader.unsigned(1) ? reader.unary() + 1 : 0;
  const bits = depth - wastedBits;
  if (padding !== 0 || bits < 1) return false;
  if (type === TYPE.constant) out.fill(reader.signed(bits));
  else if (type === TYPE.verbatim) readPlain(reader, out, 0, out.length, bits);
  else if (!readPredicted(reader, out, bits, type)) return false;
  const scale = 2 ** wastedBits;
  if (wastedBits > 0) for (let i = 0; i < out.length; i++) out[i] *= scale;
  return true;
}
