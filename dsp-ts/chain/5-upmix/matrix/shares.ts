// A band's level difference and its in-phase correlation are a point in a disc. The five channels stand on its rim, in
// the order of the room, and a mix of unrelated channels lies at their centre of mass. So the point tells their powers.

import { formula } from '../../../formulas/formula.ts';
import type { Encoding } from '../../../lt-rt/encodings.ts';
import type { Covariance } from '../natural/covariance.ts';

/** A number for each of L, R, C, Ls and Rs. */
export type Five = readonly number[];

type Gains = Pick<Encoding, 'near' | 'far'>;

/** A point on an edge, or beyond it, counts as this far inside. */
const NEAREST = 1e-6;

/** Every channel keeps this share, so that a lone source still has an inverse. */
const LEAST_SHARE = 2e-4;

const normalised = (five: Five): Five => {
  const scale = 1 / (five[0] + five[1] + five[2] + five[3] + five[4]);
  return [five[0] * scale, five[1] * scale, five[2] * scale, five[3] * scale, five[4] * scale];
};

/**
 * Wachspress's coordinates in the pentagon, on no scale: a corner weighs by the point's distances from the three edges that don't
 * touch it. So a source that is panned between two neighbours is theirs alone.
 */
function coordinatesOf({ mid, side, lean }: Covariance, { near, far }: Gains): Five {
  const [x, y] = [(2 * lean) / (mid + side), (mid - side) / (mid + side)];
  // Ls stands at (1 − inset, −depth).
  const [inset, depth] = [(2 * far ** 2) / (near ** 2 + far ** 2), (2 * near * far) / (near ** 2 + far ** 2)];
  const [frontLeft, frontRight] = [Math.max(1 - x - y, NEAREST), Math.max(1 + x - y, NEAREST)];
  const left = Math.max(depth * (1 - x) + inset * y, NEAREST);
  const right = Math.max(depth * (1 + x) + inset * y, NEAREST);
  const back = Math.max(depth + y, NEAREST);
  const [ofFront, ofSurround] = [(depth + inset) * back, depth * frontLeft * frontRight];
  return [
    ofFront * frontRight * right,
    ofFront * frontLeft * left,
    2 * left * right * back,
    ofSurround * right,
    ofSurround * left,
  ];
}

/**
 * Many mixes give the same point. The square root of the coordinates is a compromise between them, weighted by the
 * band's `usual` shares, its recent averages. `doubt` is added to each of those, so a larger one makes them count for
 * less.
 */
export const sharesOf = formula(
  (quick: Covariance, slow: Covariance, gains: Gains, usual: Five, doubt: number): Five => {
    const now = coordinatesOf(
      { mid: quick.mid + 2 * slow.mid, side: quick.side + 2 * slow.side, lean: quick.lean + 2 * slow.lean },
      gains,
    );
    const shares = normalised([
      Math.sqrt(now[0]) * (usual[0] + doubt),
      Math.sqrt(now[1]) * (usual[1] + doubt),
      Math.sqrt(now[2]) * (usual[2] + doubt),
      Math.sqrt(now[3]) * (usual[3] + doubt),
      Math.sqrt(now[4]) * (usual[4] + doubt),
    ]);
    // One surround plays from both speakers alike.
    const alike = gains.near === gains.far ? (shares[4] - shares[3]) / 2 : 0;
    return [shares[0], shares[1], shares[2], shares[3] + alike, shares[4] - alike];
  },
);

/** What one channel takes of Lt and of Rt. */
export interface DecodeGains {
  readonly left: number;
  readonly right: number;
}

/** For C, Ls and Rs: the least-squares estimate of each, if the five have these shares of the power. */
export const decodeGainsOf = formula((shares: Five, { near, far }: Gains): readonly DecodeGains[] => {
  const [c, ls, rs] = [shares[2] + LEAST_SHARE, shares[3] + LEAST_SHARE, shares[4] + LEAST_SHARE];
  // A surround's share is of the power that it has in Lt/Rt.
  const [ofLs, ofRs] = [ls / (near ** 2 + far ** 2), rs / (near ** 2 + far ** 2)];
  const left = shares[0] + LEAST_SHARE + c / 2 + near ** 2 * ofLs + far ** 2 * ofRs;
  const right = shares[1] + LEAST_SHARE + c / 2 + far ** 2 * ofLs + near ** 2 * ofRs;
  const cross = c / 2 - near * far * (ofLs + ofRs);
  const scale = 1 / (left * right - cross * cross);
  return [
    { left: Math.SQRT1_2 * c * scale * (right - cross), right: Math.SQRT1_2 * c * scale * (left - cross) },
    { left: -ofLs * scale * (near * right + far * cross), right: ofLs * scale * (far * left + near * cross) },
    { left: -ofRs * scale * (far * right + near * cross), right: ofRs * scale * (near * left + far * cross) },
  ];
});
