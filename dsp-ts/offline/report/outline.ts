// What a limiter would leave of a programme's loudness, told without its samples. The limiter's gain moves slowly, so
// the peak and the K-weighted energy of each short slice are enough for a few hundredths of an LU.

import type { Channels, FilterContext } from '../../blocks/context.ts';
import { gainFromDb } from '../../blocks/units.ts';
import { envelopeOf, excessOf, gainOf } from '../../chain/9-limiter/limiter.ts';
import { largerMagnitude } from '../../filters/between-samples.ts';
import { formula } from '../../formulas/formula.ts';
import { type Anchor, Programme, STEP_SECONDS } from '../../meters/programme.ts';
import { evenEdges } from '../sums.ts';
import type { KWeightedPower } from './k-weighted-power.ts';

/** In a gating step. They merge in pairs whenever there are too many, which is first after 27 minutes. */
const FINEST_SLICES = 64;
const MOST_SLICES = 2 ** 20;

/** A short filter reads the middle between two samples, which is near enough to the true peak. */
const TAPS = 6;

const raised = formula((most: number, near: readonly number[]) => {
  const middle = 0.6 * (near[2] + near[3]) - 0.125 * (near[1] + near[4]) + 0.025 * (near[0] + near[5]);
  return Math.max(most, Math.max(Math.abs(near[2]), Math.abs(middle)));
});

export class Outline {
  private readonly peaks = new Float32Array(MOST_SLICES);
  private readonly energies = new Float32Array(MOST_SLICES);
  private readonly presences: number[] = [];
  private count = 0;
  private edges: Int32Array;
  private sums = new Float64Array(FINEST_SLICES);
  /** The largest peak that the limiter holds in each slice, once the programme has ended. */
  private held?: Float32Array;

  private readonly magnitudes: Float32Array;
  private readonly inner: Float32Array;
  private readonly neighbours: readonly Channels[];

  /** A block of the context is one gating step. */
  constructor(
    private readonly context: FilterContext,
    private readonly step: KWeightedPower,
  ) {
    const length = context.blockFrames - TAPS + 1;
    this.edges = evenEdges(context.blockFrames, FINEST_SLICES);
    this.magnitudes = new Float32Array(context.blockFrames);
    this.inner = this.magnitudes.subarray(TAPS / 2 - 1, TAPS / 2 - 1 + length);
    this.neighbours = step.channels.map((channel) =>
      Array.from({ length: TAPS }, (_, i) => channel.subarray(i, i + length)),
    );
  }

  /** Once the step has been measured. What comes after 29 hours is left out. */
  addStep(presence: number): void {
    const { kernels } = this.context;
    if (this.count === MOST_SLICES && this.sums.length > 1) this.mergePairs();
    if (this.count === MOST_SLICES) return;
    const { inner, neighbours, sums, edges, count } = this;
    for (let i = 0; i < neighbours.length; i++) raised.run(kernels, inner, i > 0 ? inner : 0, neighbours[i]);
    kernels.slicePeaks(this.peaks.subarray(count, count + sums.length), this.magnitudes, edges);
    kernels.sliceSums(sums, this.step.powers, edges);
    this.energies.set(sums, count);
    this.presences.push(presence);
    this.count += sums.length;
  }

  /** The loudness after a gain and a limiter. −∞ for a sound that is shorter than a gating block. */
  lufsAfter(gainDb: number, ceilingDb: number, anchor: Anchor): number {
    const { sampleRateHz, blockFrames } = this.context;
    const { energies, presences } = this;
    const slices = this.sums.length;
    const { kept, drop } = envelopeOf(sampleRateHz, blockFrames / slices);
    this.held ??= this.hold();
    const [ceiling, held] = [gainFromDb(ceilingDb - gainDb), this.held];
    const programme = new Programme();
    let excess = 0;
    for (let step = 0; step < presences.length; step++) {
      let energy = 0;
      for (let i = step * slices; i < (step + 1) * slices; i++) {
        excess = Math.max(excessOf(held[i], ceiling), kept * excess - drop);
        const gain = gainOf(excess, 1);
        energy += energies[i] * gain * gain;
      }
      programme.add(energy / blockFrames, STEP_SECONDS, anchor === 'programme' ? 0 : presences[step]);
    }
    programme.finish();
    return anchor === 'programme'
      ? programme.integratedAfter(gainDb)
      : programme.dialogue.lufsAfter(gainDb, anchor === 'dialogue');
  }

  private hold(): Float32Array {
    const { kernels, sampleRateHz, blockFrames } = this.context;
    const { leadFrames, holdFrames } = envelopeOf(sampleRateHz);
    const [lead, length] = [leadFrames, holdFrames].map((frames) =>
      Math.round((frames * this.sums.length) / blockFrames),
    );
    const peaks = this.peaks.subarray(0, this.count);
    const all = new Float32Array(this.count + length + 1);
    for (let by = 0; by < Math.max(1, length); by++) {
      const later = all.subarray(by, by + this.count);
      largerMagnitude.run(kernels, later, later, peaks);
    }
    return all.subarray(lead);
  }

  private mergePairs(): void {
    const { peaks, energies } = this;
    this.count /= 2;
    for (let i = 0; i < this.count; i++) {
      peaks[i] = Math.max(peaks[2 * i], peaks[2 * i + 1]);
      energies[i] = energies[2 * i] + energies[2 * i + 1];
    }
    peaks.fill(0, this.count);
    this.sums = this.sums.subarray(this.sums.length / 2);
    this.edges = evenEdges(this.context.blockFrames, this.sums.length);
  }
}
