// The mono room as the tuner sees it: a geometry, and the two taps that follow from it.

import { Reflection } from '../../chain/2-mono-to-stereo/room-geometry.ts';
import type { Settings } from '../../settings/values.ts';
import type { Figures } from './targets.ts';

/** In the units of the parameters. */
export interface Geometry {
  readonly pattern: number;
  readonly phi: number;
  readonly alpha: number;
  readonly beta: number;
  readonly timeMs: number;
}

/** All but the time scale, which follows from a delay. */
export type Shape = Omit<Geometry, 'timeMs'>;

export interface Tap {
  readonly delayMs: number;
  readonly gain: number;
}

/** The earlier one first. */
export type Taps = readonly [Tap, Tap];

export interface Level {
  readonly lambda: number;
  readonly rho: number;
  readonly swap: boolean;
}

export type ReflectionFigures = Pick<Figures, 'first-reflection' | 'reverb' | 'reverb-delay'>;

/** Echoes that are nearer than this count as one. */
export const FUSED_MS = 0.7;

/** A second reflection that follows within this time thickens the first, and is no echo of its own. */
export const SECOND_MS = 40;

const reflection = new Reflection();

export function tapsOf({ pattern, phi, alpha, beta, timeMs }: Geometry): Taps {
  const tapAt = (source: number, opening: number): Tap => {
    reflection.place(pattern / 100, source, opening);
    return { delayMs: reflection.delay * timeMs, gain: reflection.gain };
  };
  const [left, right] = [tapAt(phi, alpha), tapAt(-phi, beta)];
  return left.delayMs <= right.delayMs ? [left, right] : [right, left];
}

/** The β, up to 90°, that makes its delay this many times that of α. Its delay rises with it, so halving finds it. */
export function betaFor({ pattern, phi, alpha }: Shape, delayRatio: number): number {
  reflection.place(pattern / 100, phi, alpha);
  const wanted = delayRatio * reflection.delay;
  let beta = 45;
  for (let step = beta / 2; step > 0.002; step /= 2) {
    reflection.place(pattern / 100, -phi, beta);
    beta += reflection.delay < wanted ? step : -step;
  }
  return beta;
}

export function reflectionFigures([first, second]: Taps): ReflectionFigures {
  const apart = second.delayMs - first.delayMs > FUSED_MS && second.gain > 0;
  return {
    'first-reflection': first.delayMs,
    reverb: apart ? (100 * second.gain ** 2) / (first.gain ** 2 + second.gain ** 2) : 0,
    'reverb-delay': second.delayMs,
  };
}

/** The side signal is `direct` times the input, plus `reflected` times the sum of the taps. */
export function sideGains({ lambda, rho, swap }: Level): { direct: number; reflected: number } {
  const half = swap ? -0.5 : 0.5;
  return { direct: half * (lambda - rho), reflected: half * (lambda + rho) };
}

/** Every parameter that shapes the room, so that a preset owes nothing to the defaults. */
export function settingsOf(geometry: Geometry, level: Level): Settings {
  return {
    'mono-method': 'room',
    'room-pattern': geometry.pattern,
    'room-phi': geometry.phi,
    'room-alpha': geometry.alpha,
    'room-beta': geometry.beta,
    'room-time': geometry.timeMs,
    'room-lambda': level.lambda,
    'room-rho': level.rho,
    'room-swap': level.swap,
    'room-all-pass': false,
    'room-phase': 0,
    'room-hold': false,
  };
}
