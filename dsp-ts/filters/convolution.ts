import { type Channels, type Context, createChannels } from '../blocks/context.ts';
import type { Transform } from './transform.ts';

/** The past of one signal, from which any number of filters can be played. */
export interface History {
  reset(): void;
  write(block: Float32Array): void;
  convolve(out: Float32Array, response: Channels): void;
}

/** A way to run FIR filters of one length. A response holds a filter's taps in the form that this way needs. */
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
        reset: () => signal.fill(0),
        write: (block) => kernels.slide(signal, block, clock.span),
        convolve: (out, response) => kernels.convolve(out, signal, response[0], clock.tiles),
      };
    },
  };
}

/** By overlap-save, for whole blocks. The transform's frame must hold a block and the taps. */
export function fastConvolution(context: Context, transform: Transform): Convolution {
  const { kernels, clock, blockFrames } = context;
  const { frame } = transform;
  const createSpectrum = (): Channels => createChannels(2, frame.length / 2 + 1);
  const product = createSpectrum();
  const padded = new Float32Array(frame.length);
  return {
    createResponse: createSpectrum,
    prepare(response, taps) {
      kernels.copy(padded, 0, taps, 0, taps.length);
      transform.forward(response[0], response[1], padded);
    },
    createHistory({ memory }) {
      const signal = memory.floats(frame.length);
      const spectrum = createSpectrum();
      return {
        reset: () => signal.fill(0),
        write(block) {
          kernels.slide(signal, block, clock.span);
          transform.forward(spectrum[0], spectrum[1], signal);
        },
        convolve(out, response) {
          kernels.complexMultiply(product[0], product[1], spectrum[0], spectrum[1], response[0], response[1]);
          transform.inverse(product[0], product[1]);
          kernels.copy(out, 0, frame, frame.length - blockFrames, blockFrames);
        },
      };
    },
  };
}
