import { gainFromDb, highPassGain } from '../blocks/units.ts';
import type { Layout, Speaker } from '../layouts.ts';
import { type Bank, bankGain } from './ab-banks.ts';

export interface Layer {
  readonly control: 'surround-amount' | 'height-amount';
  /** The level of the layer's ambience against what stays in L and R, however many speakers share it. */
  readonly levelDb: number;
  readonly highPassHz: number;
  readonly highPassOrder: number;
}

export interface AmbiencePair {
  readonly left: Speaker;
  readonly right: Speaker;
  readonly layer: Layer;
  /** Its amplitude against the other pairs of its layer. */
  readonly weight: number;
  /** From −1 at the front to 1 at the back. */
  readonly depth: number;
  readonly bank: Bank;
  /** Which way its phase turns away from the input's. */
  readonly turn: 1 | -1;
}

const AROUND: Layer = { control: 'surround-amount', levelDb: 2, highPassHz: 80, highPassOrder: 2 };
const ABOVE: Layer = { control: 'height-amount', levelDb: -1, highPassHz: 500, highPassOrder: 4 };

export const FRONT_BANK: Bank = 'A';

/** Neighbours differ in bank, turn or both, so that they don't fuse into a phantom image between them. */
const PAIRS: readonly AmbiencePair[] = [
  { left: 'Lw', right: 'Rw', layer: AROUND, weight: 0.6, depth: -0.5, bank: 'B', turn: -1 },
  { left: 'Ls', right: 'Rs', layer: AROUND, weight: 1, depth: 0.5, bank: 'B', turn: 1 },
  { left: 'Lrs', right: 'Rrs', layer: AROUND, weight: 0.8, depth: 1, bank: 'A', turn: -1 },
  { left: 'Ltf', right: 'Rtf', layer: ABOVE, weight: 1, depth: -0.5, bank: 'B', turn: -1 },
  { left: 'Ltm', right: 'Rtm', layer: ABOVE, weight: 1, depth: 0, bank: 'A', turn: -1 },
  { left: 'Ltr', right: 'Rtr', layer: ABOVE, weight: 1, depth: 1, bank: 'A', turn: 1 },
];

export function ambiencePairs(layout: Layout): AmbiencePair[] {
  return PAIRS.filter((pair) => layout.speakers.includes(pair.left));
}

/** A pair's response at the default settings, on the scale where L and R have their bank's gain. */
export function pairResponse(pair: AmbiencePair, layout: Layout): (frequencyHz: number) => number {
  const { layer } = pair;
  const peers = ambiencePairs(layout).filter((other) => other.layer === layer);
  const level = (gainFromDb(layer.levelDb) * pair.weight) / Math.hypot(...peers.map((peer) => peer.weight));
  return (frequencyHz) =>
    level * bankGain(pair.bank, frequencyHz) * highPassGain(frequencyHz, layer.highPassHz, layer.highPassOrder);
}
