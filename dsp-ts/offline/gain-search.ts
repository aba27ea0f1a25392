// Limiting lowers the loudness, so the gain before the limiter is raised, by the secant method.

import { clamp } from '../blocks/units.ts';
import type { Anchor } from '../meters/programme.ts';
import type { Outline } from './report/outline.ts';

export const MOST_ROUNDS = 7;

/** How near a measured loudness must be, and one that an outline gives. */
const NEAR_LU = 0.03;
const OUTLINE_NEAR_LU = 0.005;

/** No more than this is spent on making up for the limiter. */
const MOST_MAKE_UP_DB = 12;

/** A round takes it that at least this share of its gain comes through the limiter. */
const LEAST_YIELD = 0.2;

export class GainSearch {
  /** The one to try next. */
  gainDb: number;

  private share = 1;
  private last?: { readonly gainDb: number; readonly lufs: number };

  /** `plainGainDb` would reach the wanted loudness if nothing were limited. */
  constructor(private readonly plainGainDb: number) {
    this.gainDb = plainGainDb;
  }

  /** Searches on an outline, which is quick. One round on the sound itself then usually confirms the gain. */
  estimate(outline: Outline, ceilingDb: number, anchor: Anchor): void {
    const wanted = outline.lufsAfter(this.plainGainDb, Infinity, anchor);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const lufs = outline.lufsAfter(this.gainDb, ceilingDb, anchor);
      if (!this.correct(lufs, wanted, round === 0 ? NEAR_LU / 2 : OUTLINE_NEAR_LU)) break;
    }
    this.last = undefined;
  }

  /** Takes the loudness at `gainDb`. False if that gain stays: it is near enough, or may rise no further. */
  correct(lufs: number, wanted: number, nearLu = NEAR_LU): boolean {
    const { gainDb, last } = this;
    if (!(Math.abs(wanted - lufs) > nearLu)) return false;
    if (last) this.share = clamp((lufs - last.lufs) / (gainDb - last.gainDb), LEAST_YIELD, 1);
    this.last = { gainDb, lufs };
    this.gainDb = Math.min(gainDb + (wanted - lufs) / this.share, this.plainGainDb + MOST_MAKE_UP_DB);
    return this.gainDb !== gainDb;
  }
}
