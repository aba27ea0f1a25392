// What both the command's report and the API's result hold. The API's users may lack Node's types, so nothing that
// this imports may name those.

import type { Figure } from '../../dsp-ts/offline/report/figures.ts';
import type { Verdict } from '../../dsp-ts/offline/specs/verdict.ts';

export interface LimiterReport {
  readonly ceilingDb: Figure;
  readonly maxReductionDb: Figure;
  /** Of the time. At 0, no sample was changed. */
  readonly activePercent: number;
  /** Of the stereo fold-down, against what it would be without the limiter. The null is `null` if they are the same. */
  readonly foldDownNullDb: Figure;
  readonly foldDownGainDb: Figure;
}

export interface MasteringReport {
  /** As reached, with the gain for headroom. With `dialogue`, it is the dialogue loudness. */
  readonly loudness?: { readonly lufs: Figure; readonly gainDb: Figure; readonly dialogue?: boolean };
  readonly limiter?: LimiterReport;
  readonly spec?: Verdict;
}
