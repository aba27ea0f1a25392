import { type Channels, createChannels } from '../../blocks/context.ts';
import { dbFromGain } from '../../blocks/units.ts';
import type { Kernels } from '../../kernels/index.ts';
import { type Layout, STEREO } from '../../layouts.ts';
import { type Matrix, mixInto } from '../recording.ts';
import { foldDownMatrix } from './fold-down-matrix.ts';
import { LoudnessMeter } from './loudness-meter.ts';
import { TruePeak } from './true-peak.ts';

/** To stereo, at the levels in `values`. Undefined for mono and stereo, which are their own, and for Ambisonics. */
export function stereoFoldDown(layout: Layout, values?: Float64Array): Matrix | undefined {
  return layout.indices.length > 2 ? foldDownMatrix(STEREO, layout, values) : undefined;
}

export interface DeliveryChoices {
  /** They give the fold-down's levels. */
  readonly values?: Float64Array;
  /** Each is measured unless it is false. */
  readonly dialogue?: boolean;
  readonly foldDown?: boolean;
  /** True for a loudness meter that keeps an outline. */
  readonly outlines?: boolean;
}

/** Measures all that delivery specs ask about. */
export class DeliveryMeter {
  readonly loudness: LoudnessMeter;
  readonly foldDown: LoudnessMeter | undefined;
  /** In the layout's order. */
  readonly peaks: readonly TruePeak[];

  private readonly matrix: Matrix | undefined;
  private folded = createChannels(2, 0);

  constructor(
    private readonly kernels: Kernels,
    sampleRateHz: number,
    layout: Layout,
    { values, dialogue = true, foldDown = true, outlines }: DeliveryChoices,
  ) {
    this.matrix = stereoFoldDown(layout, values);
    this.loudness = new LoudnessMeter(kernels, sampleRateHz, layout, dialogue, outlines);
    if (foldDown) this.foldDown = this.matrix ? new LoudnessMeter(kernels, sampleRateHz, STEREO) : this.loudness;
    this.peaks = layout.speakers.map(() => new TruePeak(kernels, sampleRateHz));
  }

  take(chunk: Channels): void {
    this.loudness.take(chunk);
    for (const [i, peak] of this.peaks.entries()) peak.take(chunk[i]);
    if (!this.matrix || !this.foldDown) return;
    if (this.folded[0].length !== chunk[0].length) this.folded = createChannels(2, chunk[0].length);
    mixInto(this.kernels, this.folded, chunk, this.matrix);
    this.foldDown.take(this.folded);
  }

  finish(): void {
    for (const meter of new Set([this.loudness, this.foldDown, ...this.peaks])) meter?.finish();
  }

  get truePeakDb(): number {
    return dbFromGain(Math.max(...this.peaks.map(({ truePeak }) => truePeak)));
  }
}
