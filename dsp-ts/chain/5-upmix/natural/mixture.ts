import { keptPerBlock } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { blend } from '../../../formulas/arithmetic.ts';
import { type Arrays, formula, type Operand } from '../../../formulas/formula.ts';
import { Bands } from './bands.ts';
import { type Covariance, ratioOf } from './covariance.ts';
import { fallOff, type Tuning, tuningFor } from './tuning.ts';

/** Below the lowest voices, a mixture needs a ratio this many times lower. So bass with any width stays in L and R. */
const BASS_HZ = 55;
const BASS_STRICTNESS = 40;

/**
 * A band's breadth is its side-to-mid power ratio, averaged over this time and over the two neighbouring bands. So it
 * sees the music between a voice's harmonics.
 */
const BREADTH_MS = 50;

/**
 * The edge is the side-to-mid ratio at which sound stops counting as centred. A mixture's is that of a lone source,
 * times `NARROWEST_EDGE` + `EDGE_GROWTH` × breadth².
 */
const NARROWEST_EDGE = 0.35;
const EDGE_GROWTH = 15;

/** An edge that went on growing would let diffuse sound into C. */
const GREATEST_BREADTH = 0.65;

/** C may take this much more than the weaker side holds, because a sliver left in L and R costs loudness. */
const OVERDRAFT = 1.1;

const usualRatio = formula((slow: Covariance) => ratioOf(slow.side, slow.mid));

const broadened = formula((breadth: number, ratios: readonly number[], kept: number) =>
  blend((ratios[0] + ratios[1] + ratios[2]) / 3, breadth, kept),
);

/** `edge` is a lone source's ratio at the edge of `centre-width`. */
const parted = formula(
  (quick: Covariance, slow: Covariance, breadth: number, frequencyHz: number, edge: number, tuning: Tuning) => {
    const strictness = 1 + (BASS_STRICTNESS - 1) / (1 + (frequencyHz / BASS_HZ) ** 8);
    // The side's power is slow to fall, so music doesn't slip into C whenever it cancels in L − R.
    const distance = ratioOf(Math.max(quick.side * strictness, slow.side), quick.mid) / edge;
    const reach = NARROWEST_EDGE + EDGE_GROWTH * Math.min(breadth, GREATEST_BREADTH) ** 2;
    // Taking more than L and R have in common would invert the weaker of them.
    const common = 1 - ratioOf(Math.max(Math.abs(slow.lean), quick.side), quick.mid);
    return {
      closeness: fallOff(distance / tuning.closeEdge, tuning.edgeOrder),
      share: Math.min(fallOff(distance / reach, tuning.edgeOrder), OVERDRAFT * common),
    };
  },
);

/**
 * Finds what is centred in a band that holds several sounds. Narrow music has a low ratio itself, so only a lower one
 * shows a voice. Broad music raises the ratio even under a voice. So the edge moves out with the band's breadth.
 */
export class Mixture extends Part {
  private readonly bands = new Bands(this.context);
  /** Per band: 1 for centred sound, falling to 0 at an edge that stays put, or broad music would have no ambience. */
  readonly closeness = this.bands.create();
  /** Per band: the share of the mid signal that is centred. */
  readonly share = this.bands.create();

  /** The usual ratio around the band. */
  private readonly breadth = this.context.memory.floats(this.share.length);
  /** The usual ratio of the band below, the band itself and the band above. Beyond the ends it is 0. */
  private readonly padded = new Float32Array(this.share.length + 2);
  private readonly ratios = [0, 1, 2].map((start) => this.padded.subarray(start, start + this.share.length));

  follow(quick: Arrays<Covariance>, slow: Arrays<Covariance>, edge: Operand): void {
    const { context, breadth, ratios } = this;
    usualRatio.run(context.kernels, ratios[1], slow);
    broadened.run(context.kernels, breadth, breadth, ratios, keptPerBlock(context, BREADTH_MS));
    parted.run(context.kernels, this, quick, slow, breadth, this.bands.hz, edge, tuningFor(context));
  }
}
