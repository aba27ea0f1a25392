import type { Channels, Context } from '../blocks/context.ts';
import { blend } from '../formulas/arithmetic.ts';
import type { Convolution, History } from './convolution.ts';

/** A FIR filter. New taps fade in over one block, except in the block of a reset. */
export class Fir {
  private readonly response: Channels;
  private readonly formerResponse: Channels;
  private fadeBlock = -1;
  private steered = false;
  /** As in the last first pass that the script ran, which a tape may have repeated since. */
  private fades = false;

  /** Any number of filters may share the `work` block. One that is `fixed` is loaded only by its owner's constructor. */
  constructor(
    private readonly context: Context,
    private readonly convolution: Convolution,
    private readonly work: Float32Array,
    fixed: boolean,
  ) {
    this.response = convolution.createResponse();
    this.formerResponse = fixed ? this.response : convolution.createResponse();
  }

  /** At most once in a block, in its first pass. A filter that is `steered` gets new taps in every block, even from a tape. */
  load(taps: Float32Array, steered = false): void {
    const { response, formerResponse } = this;
    for (let i = 0; i < response.length; i++) {
      this.context.kernels.copy(formerResponse[i], 0, response[i], 0, response[i].length);
    }
    this.convolution.prepare(response, taps);
    this.steered = steered;
    this.fadeBlock = this.context.clock.block;
  }

  filter(out: Float32Array, history: History): void {
    const { kernels, clock, memory } = this.context;
    history.convolve(out, this.response);
    if (clock.starts) this.fades = !memory.fresh && (this.steered || clock.block === this.fadeBlock);
    if (!this.fades) return;
    history.convolve(this.work, this.formerResponse);
    blend.run(kernels, out, this.work, out, clock.progress);
  }
}
