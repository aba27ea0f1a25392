import type { Context } from '../../blocks/context.ts';
import type { Ramp } from '../../blocks/ramp.ts';
import { type Layout, SPEAKER } from '../../layouts.ts';
import { parameterIndex } from '../../settings/parameters.ts';
import type { Bank } from './ab-banks.ts';

const SURROUND_AMOUNT = parameterIndex('surround-amount');
const HEIGHT_AMOUNT = parameterIndex('height-amount');
const BALANCE = parameterIndex('front-rear-balance');

/** What `pairAmount` depends on. */
export const PAIR_CONTROLS = [SURROUND_AMOUNT, HEIGHT_AMOUNT, BALANCE];

/** Two speakers that mirror each other, around or above the listener. */
export interface Pair {
  readonly left: number;
  readonly right: number;
  readonly above: boolean;
  /** Its amplitude against the other pairs of its layer. */
  readonly weight: number;
  /** From −1 at the front to 1 at the back. */
  readonly depth: number;
  /** The bank of its ambience. */
  readonly bank: Bank;
}

/** The order is audible: it staggers the decorrelation filters, so pairs that are neighbours in a layer stand apart here. */
export const PAIRS: readonly Pair[] = [
  { left: SPEAKER.Lw, right: SPEAKER.Rw, above: false, weight: 0.6, depth: -0.5, bank: 'B' },
  { left: SPEAKER.Ltf, right: SPEAKER.Rtf, above: true, weight: 1, depth: -0.5, bank: 'B' },
  { left: SPEAKER.Lrs, right: SPEAKER.Rrs, above: false, weight: 0.8, depth: 1, bank: 'A' },
  { left: SPEAKER.Ltr, right: SPEAKER.Rtr, above: true, weight: 1, depth: 1, bank: 'A' },
  { left: SPEAKER.Ls, right: SPEAKER.Rs, above: false, weight: 1, depth: 0.5, bank: 'B' },
  { left: SPEAKER.Ltm, right: SPEAKER.Rtm, above: true, weight: 1, depth: 0, bank: 'A' },
];

/**
 * What the main controls make of a pair: 1 at their defaults, and 0 if the layout lacks it. The balance scales each
 * pair by its depth. Fully forward, it silences every pair behind the listener.
 */
export function pairAmount(context: Context, pair: Pair): number {
  const { controls, routing } = context;
  if (!routing.layout.has[pair.left]) return 0;
  return leaned(pair, controls.fraction(pair.above ? HEIGHT_AMOUNT : SURROUND_AMOUNT), controls.fraction(BALANCE));
}

function leaned(pair: Pair, amount: number, balance: number): number {
  const { depth } = pair;
  return amount * (1 + (balance < 0 && depth > 0 ? balance : balance * depth));
}

/** Moves a ramp for each of `PAIRS` to its `pairAmount`. */
export function moveAmounts(context: Context, amounts: readonly Ramp[]): void {
  const { controls, routing } = context;
  const { has } = routing.layout;
  const balance = controls.fraction(BALANCE);
  const around = controls.fraction(SURROUND_AMOUNT);
  const above = controls.fraction(HEIGHT_AMOUNT);
  for (let i = 0, count = PAIRS.length; i < count; i++) {
    const pair = PAIRS[i];
    if (has[pair.left]) amounts[i].moveTo(leaned(pair, pair.above ? above : around, balance));
    else if (amounts[i].from !== 0 || amounts[i].to !== 0) amounts[i].moveTo(0);
  }
}

/** A pair's amplitude when a layer shares one signal at constant power. The layout must have the pair. */
export function shareOfLayer(layout: Layout, pair: Pair): number {
  let power = 0;
  for (let i = 0; i < PAIRS.length; i++) {
    if (PAIRS[i].above === pair.above && layout.has[PAIRS[i].left]) power += PAIRS[i].weight ** 2;
  }
  return pair.weight / Math.sqrt(power);
}
