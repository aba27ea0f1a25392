import { piecesOf } from '../../blocks/cells.ts';
import type { Channels, FilterContext } from '../../blocks/context.ts';
import type { Iir } from '../../filters/iir.ts';
import { formula } from '../../formulas/formula.ts';
import { type Layout, SPEAKER } from '../../layouts.ts';
import { kWeighting, weightOf } from '../../meters/loudness.ts';

const plusSquared = formula((total: number, sample: number, weight: number) => total + weight * sample * sample);

/** The power that BS.1770 counts in each frame of a block. Its channels are rows of one array, to be filtered together. */
export class KWeightedPower {
  /** In the layout's order, to be filled before each pass. */
  readonly channels: Channels;
  readonly powers: Float32Array;

  private readonly weights: readonly number[];
  private readonly filter: Iir;
  private readonly plain: Float32Array;
  private readonly weighted: Float32Array;
  private readonly weightedRows: Channels;

  constructor(
    private readonly context: FilterContext,
    { indices }: Layout,
  ) {
    const { blockFrames } = context;
    const counted = indices.filter((speakerIndex) => speakerIndex !== SPEAKER.LFE);
    this.weights = counted.map(weightOf);
    this.filter = kWeighting(context, counted.length);
    this.plain = new Float32Array(counted.length * blockFrames);
    this.weighted = this.plain.slice();
    this.weightedRows = piecesOf(this.weighted, blockFrames);
    const rows = piecesOf(this.plain, blockFrames);
    this.channels = indices.map((speakerIndex) => rows[counted.indexOf(speakerIndex)] ?? new Float32Array(blockFrames));
    this.powers = new Float32Array(blockFrames);
  }

  measure(): void {
    const { powers, weightedRows, weights } = this;
    this.filter.filterRows(this.weighted, this.plain);
    for (let i = 0; i < weights.length; i++)
      plusSquared.run(this.context.kernels, powers, i > 0 ? powers : 0, weightedRows[i], weights[i]);
  }
}
