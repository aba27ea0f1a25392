import type { Context } from '../blocks/context.ts';
import { Spectrum, sampleResponse } from '../blocks/spectrum.ts';
import { gainFromDb, highPassGain } from '../blocks/units.ts';
import type { Layout, Speaker } from '../layouts.ts';
import { type Bank, bankGain } from './ab-banks.ts';

interface Layer {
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
}

const AROUND: Layer = { control: 'surround-amount', levelDb: 2.5, highPassHz: 80, highPassOrder: 2 };
const ABOVE: Layer = { control: 'height-amount', levelDb: -1, highPassHz: 500, highPassOrder: 4 };

export const FRONT_BANK: Bank = 'A';

/** The order is audible: it staggers the sway, so pairs that are neighbours in a layer stand apart here. */
const PAIRS: readonly AmbiencePair[] = [
  { left: 'Lw', right: 'Rw', layer: AROUND, weight: 0.6, depth: -0.5, bank: 'B' },
  { left: 'Ltf', right: 'Rtf', layer: ABOVE, weight: 1, depth: -0.5, bank: 'B' },
  { left: 'Lrs', right: 'Rrs', layer: AROUND, weight: 0.8, depth: 1, bank: 'A' },
  { left: 'Ltr', right: 'Rtr', layer: ABOVE, weight: 1, depth: 1, bank: 'A' },
  { left: 'Ls', right: 'Rs', layer: AROUND, weight: 1, depth: 0.5, bank: 'B' },
  { left: 'Ltm', right: 'Rtm', layer: ABOVE, weight: 1, depth: 0, bank: 'A' },
];

/** A wider sway cancels more in the fold-down, until no turn can keep L and R at their share of the power. */
const SWAY_RADIANS = 1;

/** The sway repeats every octave above this, and no faster below it, which keeps its delay under 3 ms. */
const SWAY_KNEE_HZ = 500;

export function ambiencePairs(layout: Layout): AmbiencePair[] {
  return PAIRS.filter((pair) => layout.speakers.includes(pair.left));
}

/**
 * A pair's response at the default settings, on the scale where L and R have their bank's gain.
 *
 * The banks alone leave two speakers highly correlated. So each pair's phase also sways with frequency, out of step
 * with the other pairs', and they don't fuse into a phantom image.
 */
export function pairResponse(context: Context, pair: AmbiencePair): Spectrum {
  const { layer } = pair;
  const pairs = ambiencePairs(context.layout);
  const layerWeights = pairs.filter((other) => other.layer === layer).map((other) => other.weight);
  const level = (gainFromDb(layer.levelDb) * pair.weight) / Math.hypot(...layerWeights);
  const stagger = pairs.indexOf(pair) / pairs.length;
  const gains = sampleResponse(
    context,
    (hz) => level * bankGain(pair.bank, hz) * highPassGain(hz, layer.highPassHz, layer.highPassOrder),
  );
  const phases = sampleResponse(
    context,
    (hz) => SWAY_RADIANS * Math.cos(2 * Math.PI * (Math.log2(1 + hz / SWAY_KNEE_HZ) + stagger)),
  );
  const response = new Spectrum(context);
  response.re.set(phases.map(Math.cos));
  response.im.set(phases.map(Math.sin));
  response.setWeighted(response, gains);
  return response;
}
