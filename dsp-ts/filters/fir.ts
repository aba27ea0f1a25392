import type { Channels, Context } from '../blocks/context.ts';
import type { Convolution, History } from './convolution.ts';

/** A FIR filter. New taps fade in over one block, except in the block of a reset. */
export class Fir {
  private readonly response: Channels;
  private readonly formerResponse: Channels;
  private resetBlock = 0;
  private fadeBlock = -1;

  /** Any number of filters may share the `work` block. */
  constructor(
    private readonly context: Context,
    private readonly convolution: Convolution,
    private readonly work: Float32Array,
  ) {
    this.response = convolution.createResponse();
    this.formerResponse = convolution.createResponse();
  }

  /** Leaves it silent. */
  reset(): void {
    for (let i = 0; i < this.response.length; i++) this.response[i].fill(0);
    this.resetBlock = this.context.clock.block;
    this.fadeBlock = -1;
  }

  /** At most once in a block, in its first pass. */
  load(taps: Float32Array): void {
    const { block } = this.context.clock;
    this.replace(taps);
    if (block !== this.resetBlock) this.fadeBlock = block;
  }

  filter(out: Float32Array, history: History): void {
    if (this.fadeBlock === this.context.clock.block) this.filterFading(out, history);
    else history.convolve(out, this.response);
  }

  /** For a filter that is new in every block. Unlike `load` and `filter`, these two may be part of a routine. */
  replace(taps: Float32Array): void {
    const { response, formerResponse } = this;
    for (let i = 0; i < response.length; i++) {
      this.context.kernels.copy(formerResponse[i], 0, response[i], 0, response[i].length);
    }
    this.convolution.prepare(response, taps);
  }

  filterFading(out: Float32Array, history: History): void {
    history.convolve(out, this.response);
    history.convolve(this.work, this.formerResponse);
    this.context.kernels.crossfade(out, this.work, out, 0, 1);
  }
}
