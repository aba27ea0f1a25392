import { limited } from '../blocks/units.ts';
import { lufsOf } from './loudness.ts';

export const STEP_SECONDS = 0.1;
export const MOMENTARY_STEPS = 4;
const SHORT_TERM_STEPS = 30;

export const ABSOLUTE_GATE_LUFS = -70;
const RELATIVE_GATE_LU = -10;

/** Gating blocks are pooled by loudness, so that a programme of any length takes the same memory. */
const BINS_PER_LU = 20;
const BINS = 180 * BINS_PER_LU;

/** Low enough for any gain that brings a programme from the absolute gate to full scale. */
const LOWEST_BIN_LUFS = -140;

/** Short-term and gated loudness, in LUFS, from a run of K-weighted mean squares. Not for the audio thread. */
export class Programme {
  /** The mean square of each recent step, the newest last. */
  private readonly steps: number[] = [];
  private stepPower = 0;
  private stepFilled = 0;
  private readonly counts = new Float64Array(BINS);
  private readonly powers = new Float64Array(BINS);

  add(power: number, seconds: number): void {
    for (let left = seconds / STEP_SECONDS; left > 0; ) {
      const share = Math.min(left, 1 - this.stepFilled);
      this.stepPower += share * power;
      this.stepFilled += share;
      left -= share;
      if (this.stepFilled > 1 - 1e-9) this.endStep();
    }
  }

  /** Over the last three seconds. */
  get shortTerm(): number {
    return lufsOf(this.meanOfLast(SHORT_TERM_STEPS));
  }

  /** False in the first three seconds. */
  get hasShortTerm(): boolean {
    return this.steps.length === SHORT_TERM_STEPS;
  }

  /** Over everything so far, without its silences and quiet passages. */
  get integrated(): number {
    return this.integratedAfter(0);
  }

  /** What that would be, had the audio been this much louder. */
  integratedAfter(gainDb: number): number {
    const gateLufs = ABSOLUTE_GATE_LUFS - gainDb;
    return this.loudnessFrom(Math.max(gateLufs, this.loudnessFrom(gateLufs) + RELATIVE_GATE_LU)) + gainDb;
  }

  private endStep(): void {
    this.steps.push(this.stepPower);
    this.stepPower = this.stepFilled = 0;
    if (this.steps.length > SHORT_TERM_STEPS) this.steps.shift();
    const power = this.meanOfLast(MOMENTARY_STEPS);
    if (this.steps.length < MOMENTARY_STEPS || !(lufsOf(power) > LOWEST_BIN_LUFS)) return;
    const bin = binOf(lufsOf(power));
    this.counts[bin]++;
    this.powers[bin] += power;
  }

  private meanOfLast(count: number): number {
    const last = this.steps.slice(-count);
    return last.reduce((sum, power) => sum + power / last.length, 0);
  }

  private loudnessFrom(gateLufs: number): number {
    let power = 0;
    let count = 0;
    for (let bin = binOf(gateLufs); bin < BINS; bin++) {
      power += this.powers[bin];
      count += this.counts[bin];
    }
    return lufsOf(count && power / count);
  }
}

function binOf(lufs: number): number {
  return limited(Math.floor((lufs - LOWEST_BIN_LUFS) * BINS_PER_LU), 0, BINS - 1);
}
