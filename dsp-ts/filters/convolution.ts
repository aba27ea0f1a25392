import { type Channels, type Context, createChannels } from '../blocks/context.ts';
import { added, type Complex, createSpectrum, product } from '../formulas/complex.ts';
import { formula } from '../formulas/formula.ts';
import { sharedFft } from './fft.ts';

/** The past of one signal, from which any number of filters can be played. */
export interface History {
  write(block: Float32Array): void;
  convolve(out: Float32Array, response: Channels): void;
}

/**
 * An algorithm for FIR filters of one length. A response holds a filter's taps in the form that the algorithm needs.
 */
export interface Convolution {
  createHistory(owner: Context): History;
  createResponse(): Channels;
  prepare(response: Channels, taps: Float32Array): void;
}

/** Tap by tap, which works on any part of a block. */
export function directConvolution(context: Context, tapCount: number): Convolution {
  const { kernels, clock, blockFrames } = context;
  return {
    createResponse: () => createChannels(1, tapCount),
    prepare: (response, taps) => kernels.copy(response[0], 0, taps, 0, tapCount),
    createHistory({ memory }) {
      const signal = memory.floats(tapCount - 1 + blockFrames);
      return {
        write: (block) => kernels.slide(signal, block, clock.span),
        convolve: (out, response) => kernels.convolve(out, signal, response[0], clock.tiles),
      };
    },
  };
}

/** A response holds the real and imaginary parts of its early taps' spectrum, and then those of its late taps'. */
const filtered = formula((newest: Complex, former: Complex, response: readonly number[]) =>
  added(product(newest, { re: response[0], im: response[1] }), product(former, { re: response[2], im: response[3] })),
);

/**
 * By overlap-save, for whole blocks and up to two blocks of taps, plus one. The taps after the first block of them
 * work on the frame of a block earlier. So a frame is two blocks long, and not four.
 */
export function fastConvolution(context: Context): Convolution {
  const { kernels, clock, blockFrames, grid } = context;
  const transform = sharedFft(kernels, 2 * blockFrames);
  const output = createSpectrum(grid.bins);
  const [earlyTaps, lateTaps] = createChannels(2, 2 * blockFrames);
  return {
    createResponse: () => createChannels(4, grid.bins),
    prepare(response, taps) {
      kernels.copy(earlyTaps, 0, taps, 0, blockFrames);
      kernels.copy(lateTaps, 0, taps, blockFrames, taps.length - blockFrames);
      transform.forward(response[0], response[1], earlyTaps);
      transform.forward(response[2], response[3], lateTaps);
    },
    createHistory({ memory }) {
      const signal = memory.floats(2 * blockFrames);
      const newest = { re: memory.floats(grid.bins), im: memory.floats(grid.bins) };
      const former = createSpectrum(grid.bins);
      return {
        write(block) {
          kernels.slide(signal, block, clock.span);
          kernels.copy(former.re, 0, newest.re, 0, grid.bins);
          kernels.copy(former.im, 0, newest.im, 0, grid.bins);
          transform.forward(newest.re, newest.im, signal);
        },
        convolve(out, response) {
          filtered.run(kernels, output, newest, former, response);
          transform.inverse(output.re, output.im);
          kernels.copy(out, 0, transform.frame, blockFrames, blockFrames);
        },
      };
    },
  };
}
