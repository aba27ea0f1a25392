/** Rounding would hold a leaky sum among the subnormal numbers for ever, and those are slow. So it ends here. */
const LEAST_SUM = 1e-30;

/** What is left of a leaky sum after one step. */
export const leaked = (past: number, kept: number): number => (Math.abs(past) < LEAST_SUM ? 0 : kept * past);

export const flushed = (value: number): number => leaked(value, 1);
