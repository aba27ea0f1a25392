// λ and ρ for a correlation and a balance. Both follow from three sums, so nothing has to be rendered.

import { framesOf } from '../../blocks/context.ts';
import { clamp, powerDb } from '../../blocks/units.ts';
import { type Level, sideGains, type Taps } from './room.ts';
import type { Figures } from './targets.ts';

/** Of a signal s beside the input x: Σs² and Σxs, as shares of Σx². */
export interface Moments {
  readonly own: number;
  readonly shared: number;
}

export type PairFigures = Pick<Figures, 'correlation' | 'balance'>;

export interface PairGoal extends PairFigures {
  readonly swap: boolean;
}

/** Stands in for no energy at all, so that a silent side gives a large balance and no NaN. */
const NOTHING = 1e-12;

const DECIMALS = 5;

/** Of the sum of the taps, from the input's autocorrelation. That leaves out what the end of the file cuts off. */
export function expectedMoments(taps: Taps, autocorrelation: Float32Array, sampleRateHz: number): Moments {
  const [a, b] = taps.map(({ gain }) => gain);
  const [early, late] = taps.map((tap) => framesOf({ sampleRateHz }, tap.delayMs));
  return {
    own: a * a + b * b + 2 * a * b * autocorrelation[late - early],
    shared: a * autocorrelation[early] + b * autocorrelation[late],
  };
}

/** Of L = x + s and R = x − s. Sound on one side alone counts as panned mono. */
export function pairFigures({ own, shared }: Moments): PairFigures {
  const [left, right] = [1, -1].map((sign) => Math.max(1 + own + 2 * sign * shared, NOTHING));
  const oneSided = Math.min(left, right) < 1e-6 * Math.max(left, right);
  return {
    correlation: oneSided ? 1 : clamp((1 - own) / Math.sqrt(left * right), -1, 1),
    balance: powerDb(left / right),
  };
}

/** Of the side signal, from those of the taps. */
export function sideMoments({ own, shared }: Moments, level: Level): Moments {
  const { direct, reflected } = sideGains(level);
  return {
    own: direct ** 2 + 2 * direct * reflected * shared + reflected ** 2 * own,
    shared: direct + reflected * shared,
  };
}

/** The size of what the taps add that is unlike the input. */
function unlikeness({ own, shared }: Moments): number {
  return Math.sqrt(Math.max(own - shared ** 2, NOTHING));
}

/** With λ = g (1 + u) and ρ = g (1 − u), the side signal is ±g (u x + s). This is the u that gives the balance. */
export function leanFor(moments: Moments, { correlation, balance, swap }: PairGoal): number {
  const cotangent = Math.sinh((balance * Math.LN10) / 20) / Math.sqrt(Math.max(1 - correlation ** 2, NOTHING));
  return (swap ? -1 : 1) * unlikeness(moments) * cotangent - moments.shared;
}

/** The lean goes as far as λ and ρ stay positive. With that lean, the correlation is a quadratic equation in g. */
export function solveLevel(moments: Moments, goal: PairGoal): Level {
  const { correlation, swap } = goal;
  const sine = Math.sqrt(1 - correlation ** 2);
  const unlike = unlikeness(moments);
  const u = clamp(leanFor(moments, goal), -1, 1);
  const energy = unlike ** 2 + (moments.shared + u) ** 2;
  const divisor = unlike * correlation + Math.sqrt((unlike * correlation) ** 2 + sine ** 2 * energy);
  const g = Math.min(divisor > 0 ? sine / divisor : 1, 1 / (1 + Math.abs(u)));
  const [lambda, rho] = [1 + u, 1 - u].map((share) => Math.round(g * share * 10 ** DECIMALS) / 10 ** DECIMALS);
  return { lambda, rho, swap };
}
