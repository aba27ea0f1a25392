import { type Channels, type Context, createChannels } from '../blocks/context.ts';
import { FoldDown } from '../blocks/fold-down.ts';
import { Ramp } from '../blocks/ramp.ts';
import { binCount, Spectrum } from '../blocks/spectrum.ts';
import type { Stft } from '../blocks/stft.ts';
import { parameterIndex } from '../settings/parameters.ts';
import type { Ambience } from './ambience.ts';
import type { Centre } from './centre.ts';
import type { Spread } from './spread.ts';

const EXACT = parameterIndex('exact-downmix');

/**
 * Makes L and R, once the other speakers are done. For an exact fold-down they are the input less the fold-down of
 * those speakers, sample by sample, so that nothing the steering does can spoil it. Otherwise they are the input less
 * the power that went elsewhere.
 */
export class Fronts {
  private readonly foldDowns: readonly FoldDown[];
  private readonly exactness = new Ramp();
  private readonly overlaps: Channels;
  private readonly centreCut: Float32Array;
  private readonly given: Spectrum;
  private readonly equalPower: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly stft: Stft,
    private readonly centre: Centre,
    private readonly ambience: Ambience,
    private readonly spread: Spread,
  ) {
    this.foldDowns = [new FoldDown(context, 'L'), new FoldDown(context, 'R')];
    this.overlaps = createChannels(2, context.blockFrames);
    this.centreCut = new Float32Array(binCount(context));
    this.given = new Spectrum(context);
    this.equalPower = new Float32Array(context.blockFrames);
  }

  reset(): void {
    this.exactness.reset();
    this.clearOverlaps();
  }

  /** `dry` is the input, as late as the other speakers are. */
  process(speakers: Channels, dry: Channels): void {
    for (let side = 0; side < 2; side++) {
      speakers[side].set(dry[side]);
      this.foldDowns[side].accumulate(speakers[side], speakers, -1);
    }
    this.exactness.moveTo(this.context.controls.values[EXACT]);
    if (this.exactness.staysAt(1)) return;

    this.centre.powerComplement(this.centreCut);
    this.blendInEqualPower(speakers[0], dry[0], this.ambience.left, this.overlaps[0]);
    this.blendInEqualPower(speakers[1], dry[1], this.ambience.right, this.overlaps[1]);
    if (this.exactness.to === 1) this.clearOverlaps();
  }

  private blendInEqualPower(front: Float32Array, dry: Float32Array, ambience: Spectrum, overlap: Float32Array): void {
    const { kernels } = this.context;
    const { equalPower, exactness } = this;
    this.given.setWeightedSum(this.centre.sum, this.centreCut, ambience, this.spread.frontCut);
    this.stft.synthesise(equalPower, this.given, overlap);
    kernels.subtract(equalPower, dry, equalPower);
    kernels.crossfade(front, equalPower, front, exactness.from, exactness.to);
  }

  private clearOverlaps(): void {
    this.overlaps[0].fill(0);
    this.overlaps[1].fill(0);
  }
}
