import type { FilterContext } from '../blocks/context.ts';
import { scratch } from '../blocks/shared.ts';
import { blend } from '../formulas/arithmetic.ts';
import { COEFFICIENTS_PER_BIQUAD, STATES_PER_BIQUAD } from '../kernels/biquads.ts';

/** A corner stays this far below half the sample rate. */
const HIGHEST_SHARE_OF_RATE = 0.47;

/**
 * A cascade of biquads, for one channel or for several that are tuned alike. After a retuning it fades, over one block,
 * from what the former tuning would have given.
 */
export class Iir {
  private readonly coefficients: Float64Array;
  private readonly state: Float64Array;
  private readonly formerCoefficients: Float64Array;
  private readonly formerState: Float64Array;
  /** Each channel's part of those two. */
  private readonly states: readonly Float64Array[];
  private readonly formerStates: readonly Float64Array[];
  private readonly former: Float32Array;
  private fadeBlock = -1;

  constructor(
    protected readonly context: FilterContext,
    sections: number,
    channels = 1,
  ) {
    this.coefficients = new Float64Array(sections * COEFFICIENTS_PER_BIQUAD);
    this.state = new Float64Array(channels * sections * STATES_PER_BIQUAD);
    this.formerCoefficients = this.coefficients.slice();
    this.formerState = this.state.slice();
    const length = sections * STATES_PER_BIQUAD;
    const byChannel = (all: Float64Array): Float64Array[] =>
      Array.from({ length: channels }, (_, i) => all.subarray(i * length, (i + 1) * length));
    this.states = byChannel(this.state);
    this.formerStates = byChannel(this.formerState);
    this.former = scratch(context, 'former tuning');
    context.memory.onReset(() => this.state.fill(0));
  }

  /** A frequency on the scale that `tune` takes, where the digital filter matches its analogue model. */
  warp(frequencyHz: number): number {
    return Math.tan(Math.PI * Math.min(frequencyHz / this.context.sampleRateHz, HIGHEST_SHARE_OF_RATE));
  }

  /** Makes a section (low + band × s + high × s²) / (1 + damping × s + s²), where s is i at the corner. */
  tune(section: number, corner: number, damping: number, low: number, band: number, high: number): void {
    const square = corner * corner;
    const norm = 1 / (1 + damping * corner + square);
    const b0 = (low * square + band * corner + high) * norm;
    const b2 = (low * square - band * corner + high) * norm;
    const a2 = (1 - damping * corner + square) * norm;
    this.set(section, b0, 2 * (low * square - high) * norm, b2, 2 * (square - 1) * norm, a2);
  }

  /** Makes a section (low + high × s) / (1 + s). */
  tuneFirstOrder(section: number, corner: number, low: number, high: number): void {
    const norm = 1 / (1 + corner);
    this.set(section, (low * corner + high) * norm, (low * corner - high) * norm, 0, (corner - 1) * norm, 0);
  }

  /** Makes a section a plain gain. */
  tuneFlat(section: number, gain: number): void {
    this.set(section, gain, 0, 0, 0, 0);
  }

  /** Makes the second section like the first, which has just been tuned. */
  protected repeatFirstSection(): void {
    this.coefficients.copyWithin(COEFFICIENTS_PER_BIQUAD, 0, COEFFICIENTS_PER_BIQUAD);
  }

  filter(out: Float32Array, input: Float32Array, channel = 0): void {
    const { kernels, clock } = this.context;
    const fading = this.fadeBlock === clock.block;
    if (fading) kernels.biquads(this.former, input, this.formerCoefficients, this.formerStates[channel], clock.span);
    kernels.biquads(out, input, this.coefficients, this.states[channel], clock.span);
    if (fading) blend.run(kernels, out, this.former, out, clock.progress);
  }

  /** All channels at once, which is faster. Each is a row of the arrays. It doesn't fade after a retuning. */
  filterRows(out: Float32Array, input: Float32Array): void {
    this.context.kernels.biquads(out, input, this.coefficients, this.state, this.context.clock.span);
  }

  private set(section: number, b0: number, b1: number, b2: number, a1: number, a2: number): void {
    const { coefficients } = this;
    const { block } = this.context.clock;
    if (!this.context.memory.fresh && block !== this.fadeBlock) {
      this.formerCoefficients.set(coefficients);
      this.formerState.set(this.state);
      this.fadeBlock = block;
    }
    const at = section * COEFFICIENTS_PER_BIQUAD;
    coefficients[at] = b0;
    coefficients[at + 1] = b1;
    coefficients[at + 2] = b2;
    coefficients[at + 3] = a1;
    coefficients[at + 4] = a2;
  }
}
