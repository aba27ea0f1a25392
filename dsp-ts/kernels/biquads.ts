export const COEFFICIENTS_PER_BIQUAD = 5;
export const STATES_PER_BIQUAD = 4;

/** A ring-out ends here, at the end of an array, long before its numbers turn subnormal and slow. */
const SILENT_STATE = 1e-25;

/**
 * A cascade in direct form I, whose state stays valid when the coefficients move. Each section has the coefficients
 * b0, b1, b2, a1, a2 and the state x1, x2, y1, y2. Both are doubles, as a bass filter at 768 kHz needs.
 * There is at least one section. It filters the samples of the span, and leaves the rest of `out` alone.
 * With the states of several cascades, the arrays hold as many rows of one length, and the span is that of each row.
 */
export function biquads(
  out: Float32Array,
  a: Float32Array,
  coefficients: Float64Array,
  state: Float64Array,
  span: Int32Array,
): void {
  const sections = coefficients.length / COEFFICIENTS_PER_BIQUAD;
  const length = (out.length * sections * STATES_PER_BIQUAD) / state.length;
  for (let each = 0, s = 0; s < state.length; each++, s += STATES_PER_BIQUAD) {
    const c = (each % sections) * COEFFICIENTS_PER_BIQUAD;
    const start = Math.floor(each / sections) * length;
    const from = start + span[0];
    const to = start + span[1];
    const source = c === 0 ? a : out;
    const b0 = coefficients[c];
    const b1 = coefficients[c + 1];
    const b2 = coefficients[c + 2];
    const a1 = coefficients[c + 3];
    const a2 = coefficients[c + 4];
    let x1 = state[s];
    let x2 = state[s + 1];
    let y1 = state[s + 2];
    let y2 = state[s + 3];
    for (let i = from; i < to; i++) {
      const x = source[i];
      const y = b0 * x + b1 * x1 + b2 * x2 - a2 * y2 - a1 * y1;
      x2 = x1;
      x1 = x;
      y2 = y1;
      y1 = y;
      out[i] = y;
    }
    const silent = span[1] === length && Math.abs(y1) + Math.abs(y2) < SILENT_STATE;
    state[s] = x1;
    state[s + 1] = x2;
    state[s + 2] = silent ? 0 : y1;
    state[s + 3] = silent ? 0 : y2;
  }
}
