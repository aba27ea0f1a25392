// Measured numbers, for reports.

/** Null, as JSON has it, for what has no figure: the level of silence, say. */
export function rounded(value: number, decimals = 2): number | null {
  return Number.isFinite(value) ? Number(value.toFixed(decimals)) + 0 : null;
}

/** A dash for what has no figure. */
export function figure(value: number | null | undefined, decimals = 1, sign: '+' | '' = ''): string {
  const shown = rounded(value ?? Number.NaN, decimals);
  return shown === null ? '-' : `${shown > 0 ? sign : ''}${shown.toFixed(decimals)}`;
}
