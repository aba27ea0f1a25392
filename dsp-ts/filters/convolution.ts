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
  createHistory(): History;
  createResponse(): Channels;
  prepare(response: Channels, taps: Float32Array): void;
}

/** The kernel is fastest on multiples of this many frames. */
const TILE_FRAMES = 32;

/** Moves the older samples down as each block starts, and puts the newest at the end. */
function append(context: Context, signal: Float32Array, block: Float32Array): void {
  const { kernels, clock } = context;
  const past = signal.length - block.length;
  if (clock.starts) kernels.copy(signal, 0, signal, block.length, past);
  kernels.copy(signal, past + clock.from, block, clock.from, clock.to - clock.from);
}

/** Tap by tap, which works on any part of a block. */
export function directConvolution(context: Context, tapCount: number): Convolution {
  const { kernels, clock, blockFrames } = context;
  return {
    createResponse: () => createChannels(1, tapCount),
    prepare: (response, taps) => response[0].set(taps),
    createHistory() {
      const signal = new Float32Array(tapCount - 1 + blockFrames);
      return {
        reset: () => signal.fill(0),
        write: (block) => append(context, signal, block),
        convolve(out, response) {
          const to = TILE_FRAMES * Math.ceil(clock.to / TILE_FRAMES);
          kernels.convolve(out, signal, response[0], clock.from - (clock.from % TILE_FRAMES), to);
        },
      };
    },
  };
}

/** By overlap-save, for whole blocks. The transform's frame must hold a block and the taps. */
export function fastConvolution(context: Context, transform: Transform): Convolution {
  const { kernels, blockFrames } = context;
  const { frame } = transform;
  const createSpectrum = (): Channels => createChannels(2, frame.length / 2 + 1);
  const product = createSpectrum();
  return {
    createResponse: createSpectrum,
    prepare(response, taps) {
      frame.fill(0, taps.length);
      frame.set(taps);
      transform.forward(response[0], response[1]);
    },
    createHistory() {
      const signal = new Float32Array(frame.length);
      const spectrum = createSpectrum();
      return {
        reset: () => signal.fill(0),
        write(block) {
          append(context, signal, block);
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
