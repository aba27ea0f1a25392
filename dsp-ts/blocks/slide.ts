import type { Context } from './context.ts';

/** Keeps a signal's past in one piece: moves the older samples down as each block starts, and puts the newest last. */
export function slide(context: Context, signal: Float32Array, block: Float32Array): void {
  const { kernels, clock, blockFrames } = context;
  const past = signal.length - blockFrames;
  if (clock.starts) kernels.copy(signal, 0, signal, blockFrames, past);
  kernels.copy(signal, past + clock.from, block, clock.from, clock.to - clock.from);
}
