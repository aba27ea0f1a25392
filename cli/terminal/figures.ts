// Measured numbers, for reports.

import { rounded } from '../../dsp-ts/offline/report/figures.ts';

/** A dash for what has no figure. */
export function figure(value: number | null | undefined, decimals = 1, sign: '+' | '' = ''): string {
  const shown = rounded(value ?? Number.NaN, decimals);
  return shown === null ? '-' : `${shown > 0 ? sign : ''}${shown.toFixed(decimals)}`;
}
