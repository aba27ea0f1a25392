import { type Channels, type Context, createChannels } from '../../../blocks/context.ts';
import type { Bands } from './bands.ts';
import type { Covariance } from './covariance.ts';
import type { Tuning } from './tuning.ts';

/** A band is all ambience once its weaker axis has this share of the stronger one's power. */
const FULLY_DIFFUSE = 0.15;

/** A band whose side-to-mid power ratio is under this may hold a voice, even if it isn't clean enough for C. */
const VOICE_RATIO = 0.2;

/** Keeps the direction of a perfectly even band finite. */
const SHORTEST_VECTOR = 1e-6;

/**
 * Finds the sound that has no direction. Each band has a direction vector in the (L, R) plane, the least-squares
 * fit to its samples. What lies across that vector is ambience; so is what lies along it, as far as the band is
 * diffuse. A lone source lies wholly along it, wherever it is panned, and yields none.
 */
export class Ambience {
  /** Per bin: each side's ambience is its own gain times that side, plus `otherSide` times the other. */
  readonly ownSide: Channels;
  readonly otherSide: Float32Array;

  /** The direction vector, at twice its angle: (1, 0) is hard left, (0, 1) the centre, (−1, 0) hard right. */
  private readonly x: Float32Array;
  private readonly y: Float32Array;
  /** Its length: 1 for a lone source, 0 for even ambience. */
  private readonly focus: Float32Array;
  /** The share of the sound along it that is not ambience. */
  private readonly direct: Float32Array;
  /** How much of that share counts, unless it is centred. */
  private readonly kept: Float32Array;
  private readonly work: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly bands: Bands,
    private readonly tuning: Tuning,
  ) {
    this.x = bands.create();
    this.y = bands.create();
    this.focus = bands.create();
    this.direct = bands.create();
    this.kept = bands.create();
    this.work = bands.create();
    this.ownSide = createChannels(2, context.grid.bins);
    this.otherSide = context.grid.create();
  }

  /** Above 0, off-centre sources count as ambience too. */
  setBalance(balance: number): void {
    this.bands.fill(this.kept, 1 - Math.max(0, balance));
  }

  follow(quick: Covariance, slow: Covariance, closenessToCentre: Float32Array): void {
    this.findDirection(slow);
    this.findDirectShare();
    this.keepInFront(quick, closenessToCentre);
    this.findGains();
  }

  private findDirection(slow: Covariance): void {
    const { kernels } = this.context;
    const { x, y, focus, work: power } = this;
    kernels.mix(power, slow.mid, 0.5, slow.side, 0.5);
    kernels.divide(x, slow.lean, power);
    kernels.mix(y, slow.mid, 0.5, slow.side, -0.5);
    kernels.divide(y, y, power);
    // Out-of-phase sound has no place between the front speakers, so it counts as having no direction.
    kernels.clamp(y, y, 0, 1);
    kernels.sumProducts(focus, x, x, y, y);
    kernels.squareRoot(focus, focus);
    kernels.clamp(focus, focus, SHORTEST_VECTOR, 1);
    kernels.divide(x, x, focus);
    kernels.divide(y, y, focus);
  }

  /** The powers of the two axes stand as (1 − focus) to (1 + focus). */
  private findDirectShare(): void {
    const { kernels } = this.context;
    const { direct, focus, work } = this;
    kernels.scale(direct, focus, -1, 1);
    kernels.scale(work, focus, 1, 1);
    kernels.divide(direct, direct, work);
    kernels.scale(direct, direct, -1 / FULLY_DIFFUSE, 1);
    kernels.clamp(direct, direct, 0, 1);
  }

  /** What may be a voice is direct too. Centred sound is, whatever the balance. */
  private keepInFront(quick: Covariance, closenessToCentre: Float32Array): void {
    const { kernels } = this.context;
    const { direct, work } = this;
    kernels.divide(work, quick.side, quick.mid);
    this.bands.fallOff(work, work, VOICE_RATIO, this.tuning.edgeOrder);
    this.addDirect(work);
    kernels.multiply(direct, direct, this.kept);
    this.addDirect(closenessToCentre);
  }

  /** Counts this share of the rest as direct. */
  private addDirect(share: Float32Array): void {
    const { kernels } = this.context;
    const { direct, focus: rest } = this;
    kernels.scale(rest, direct, -1, 1);
    kernels.multiplyAdd(direct, rest, share, direct);
  }

  /** They are I − direct × P, where P = ½ [1 + x, y; y, 1 − x] projects onto the direction. */
  private findGains(): void {
    const { kernels } = this.context;
    const { direct, y, work } = this;
    kernels.multiply(work, direct, y);
    kernels.scale(work, work, -0.5, 0);
    this.bands.toBins(this.otherSide, work);
    this.findOwnSideGains(this.ownSide[0], 1);
    this.findOwnSideGains(this.ownSide[1], -1);
  }

  private findOwnSideGains(out: Float32Array, sign: 1 | -1): void {
    const { kernels } = this.context;
    const { work } = this;
    kernels.scale(work, this.x, sign, 1);
    kernels.multiply(work, work, this.direct);
    kernels.scale(work, work, -0.5, 1);
    this.bands.toBins(out, work);
  }
}
