// The centred sound. A band's side-to-mid power ratio is tan² of a lone source's angle from the centre, and it rises as
// L and R lose coherence, so one figure tells both how central and how coherent the band is.

import { blend } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { type Covariance, ratioOf } from './covariance.ts';

/** A band counts as a lone source by this power of its coherence. */
const COHERENCE_ORDER = 16;

/** The ratio at the edge of a share of the stereo image. */
export const edgeOf = (width: number): number => Math.tan((width * Math.PI) / 4) ** 2;

/** A soft edge lets a source glide to C as it is panned. C takes at most what its weaker side holds. */
function loneShare(side: number, mid: number, edge: number): number {
  const ratio = ratioOf(side, mid);
  return (1 - Math.sqrt(ratio)) / (1 + (ratio / edge) ** 2);
}

/** The share of the mid signal, (L + R) / 2, that is centred. */
export const centredShare = formula((quick: Covariance, slow: Covariance, mixtureShare: number, edge: number) => {
  const coherence = Math.min((slow.lean / slow.mid) * (slow.lean / slow.side), 1);
  return blend(mixtureShare, loneShare(quick.side, quick.mid, edge), coherence ** COHERENCE_ORDER);
});

/** The gain on L + R that gives C its `amount` of the centred sound. At 1, L = R = x gives √2 x. */
export const extraction = formula((share: number, amount: number) => share * amount * Math.SQRT1_2);

/** The gain on L + R to add to each front, to keep the power of the mid signal once C has its part. */
export const powerComplement = formula(
  (share: number, amount: number) => (Math.sqrt(Math.max(1 - (share * amount) ** 2, 0)) - 1) / 2,
);
