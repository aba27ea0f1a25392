import { COEFFICIENTS_PER_BIQUAD, STATES_PER_BIQUAD } from '../kernels/biquads.ts';
import type { Context } from './context.ts';

const SECTIONS = 2;

/** One half of a fourth-order crossover. The halves are in phase with each other, and their sum is flat. */
export class LinkwitzRiley {
  private readonly coefficients = new Float64Array(SECTIONS * COEFFICIENTS_PER_BIQUAD);
  private readonly state = new Float64Array(SECTIONS * STATES_PER_BIQUAD);

  constructor(
    private readonly context: Context,
    private readonly pass: 'low' | 'high',
  ) {}

  /** How late the low half passes its band. */
  static groupDelaySeconds(cornerHz: number): number {
    return Math.SQRT2 / (Math.PI * cornerHz);
  }

  reset(): void {
    this.state.fill(0);
  }

  tune(cornerHz: number): void {
    const warped = Math.tan((Math.PI * cornerHz) / this.context.sampleRateHz);
    const squared = warped * warped;
    const norm = 1 / (1 + Math.SQRT2 * warped + squared);
    const b0 = this.pass === 'low' ? squared * norm : norm;
    const { coefficients } = this;
    for (let at = 0; at < coefficients.length; at += COEFFICIENTS_PER_BIQUAD) {
      coefficients[at] = b0;
      coefficients[at + 1] = this.pass === 'low' ? 2 * b0 : -2 * b0;
      coefficients[at + 2] = b0;
      coefficients[at + 3] = 2 * (squared - 1) * norm;
      coefficients[at + 4] = (1 - Math.SQRT2 * warped + squared) * norm;
    }
  }

  filter(out: Float32Array, input: Float32Array): void {
    this.context.kernels.biquads(out, input, this.coefficients, this.state);
  }
}
