// Reading between samples takes 96 products for each, and matters only near a peak. A value there is the straight line
// between its two neighbours, plus a weighted sum of the second differences around it. So the largest sample and the
// largest second difference set a bound, and a slice whose bound is low enough is passed over. No result changes by it.

import { peakOf } from '../blocks/peak.ts';
import { interpolators, TAPS } from '../filters/between-samples.ts';
import { formula } from '../formulas/formula.ts';
import type { Kernels } from '../kernels/index.ts';
import { sumOf } from './sums.ts';

/** At least `TAPS`, so that a value depends on two slices at most. */
const SLICE_FRAMES = 128;

/** It is quicker to filter so many quiet slices than to start anew after them. */
const BRIDGED_SLICES = 4;

/** It covers the rounding in the filters and in the bound. */
const SAFETY = 1.0001;

const secondDifference = formula((before: number, sample: number, after: number) => before + after - 2 * sample);

function runningSums(values: readonly number[]): number[] {
  let sum = 0;
  return values.map((value) => (sum += value));
}

/** How much a filter can make of the largest sample, and of the largest second difference. */
function boundOf(filter: Float32Array): { ofSample: number; ofDifference: number } {
  const taps = [...filter];
  // Two taps in the middle take the filter's sum and its first moment, which leaves a filter of second differences.
  const later = sumOf(taps.map((tap, i) => tap * (i - TAPS / 2 + 1)));
  const earlier = sumOf(taps) - later;
  taps[TAPS / 2 - 1] -= earlier;
  taps[TAPS / 2] -= later;
  const ofDifference = sumOf(runningSums(runningSums(taps)).map(Math.abs));
  return { ofSample: Math.max(1, Math.abs(earlier) + Math.abs(later)), ofDifference };
}

/** Takes the values at one point between samples, or at the samples, from a frame of the chunk on. */
type TakeValues = (values: Float32Array, from: number) => void;

/** The arrays for chunks of one length. */
function arraysFor(pastFrames: number, frames: number) {
  const signal = new Float32Array(pastFrames + frames);
  const filtered = signal.subarray(pastFrames - (TAPS - 1));
  const slices = Math.ceil(frames / SLICE_FRAMES) + 1;
  const edgesUpTo = (end: number): Int32Array =>
    Int32Array.from({ length: slices + 1 }, (_, i) => Math.min(i * SLICE_FRAMES, end));
  return {
    signal,
    filtered,
    neighbours: [0, 1, 2].map((by) => filtered.subarray(by, filtered.length - 2 + by)),
    differences: { all: new Float32Array(filtered.length - 2), edges: edgesUpTo(filtered.length - 2) },
    edges: edgesUpTo(filtered.length),
    largestSamples: new Float32Array(slices),
    largestDifferences: new Float32Array(slices),
    between: new Float32Array(frames),
  };
}

/** One channel, at its samples and between them. Its values are `TAPS / 2` frames late. */
export class Oversampler {
  private readonly phases: readonly Float32Array[];
  private readonly ofSample: number;
  private readonly ofDifference: number;
  private readonly span = new Int32Array(2);
  private arrays: ReturnType<typeof arraysFor>;

  /** It keeps at least `TAPS − 1` frames from before each chunk. */
  constructor(
    private readonly kernels: Kernels,
    sampleRateHz: number,
    private readonly pastFrames = TAPS - 1,
  ) {
    this.phases = interpolators(sampleRateHz);
    const bounds = this.phases.map(boundOf);
    this.ofSample = SAFETY * Math.max(1, ...bounds.map(({ ofSample }) => ofSample));
    this.ofDifference = SAFETY * Math.max(0, ...bounds.map(({ ofDifference }) => ofDifference));
    this.arrays = arraysFor(pastFrames, 0);
  }

  /** The last chunk, as late as the past that is kept. */
  get late(): Float32Array {
    return this.arrays.signal.subarray(0, -this.pastFrames);
  }

  /** Of the last chunk, and the few samples before it. */
  get samplePeak(): number {
    return peakOf(this.kernels, this.arrays.largestSamples);
  }

  /** A chunk of any length. */
  write(chunk: Float32Array): void {
    const { kernels, pastFrames } = this;
    const past = this.arrays.signal.subarray(-pastFrames);
    if (chunk.length !== this.arrays.between.length) this.arrays = arraysFor(pastFrames, chunk.length);
    const { signal, filtered, neighbours, differences, edges, largestSamples, largestDifferences } = this.arrays;
    signal.set(past);
    signal.set(chunk, pastFrames);
    secondDifference.run(kernels, differences.all, neighbours[0], neighbours[1], neighbours[2]);
    kernels.slicePeaks(largestSamples.fill(0), filtered, edges);
    kernels.slicePeaks(largestDifferences.fill(0), differences.all, differences.edges);
  }

  /** Gives `take` every value of the last chunk whose magnitude passes `floor`, among others. */
  readAbove(floor: number, take: TakeValues): void {
    const { largestSamples: samples, largestDifferences: differences } = this.arrays;
    let first = 0;
    let end = 0;
    for (let slice = 0; slice < samples.length - 1; slice++) {
      const bound =
        this.ofSample * Math.max(samples[slice], samples[slice + 1]) +
        this.ofDifference * Math.max(differences[slice], differences[slice + 1]);
      if (bound <= floor) continue;
      if (slice - end > BRIDGED_SLICES) {
        this.read(first, end, take);
        first = slice;
      }
      end = slice + 1;
    }
    this.read(first, end, take);
  }

  private read(firstSlice: number, endSlice: number, take: TakeValues): void {
    if (firstSlice === endSlice) return;
    const { span } = this;
    const { filtered, between } = this.arrays;
    span[0] = firstSlice * SLICE_FRAMES;
    span[1] = Math.min(endSlice * SLICE_FRAMES, between.length);
    take(filtered.subarray(TAPS / 2 - 1 + span[0], TAPS / 2 - 1 + span[1]), span[0]);
    const values = between.subarray(span[0], span[1]);
    for (const taps of this.phases) {
      this.kernels.convolve(between, filtered, taps, span);
      take(values, span[0]);
    }
  }
}
