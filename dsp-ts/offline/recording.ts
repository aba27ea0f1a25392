// Audio that can be read in any order. Offline work holds only a piece of it at a time, and may allocate.

import { type Channels, createChannels } from '../blocks/context.ts';
import { sanitise } from '../blocks/sanitise.ts';
import { plusScaled } from '../formulas/arithmetic.ts';
import type { Kernels } from '../kernels/index.ts';
import type { Progress } from './progress.ts';

export interface Recording {
  readonly sampleRateHz: number;
  readonly frames: number;
  readonly channels: number;
  /** Fills the channels from this frame on. Before the start and past the end, they get silence. */
  read(channels: Channels, start: number): void;
}

/** For each new channel, the gain of each old one. */
export type Matrix = readonly (readonly number[])[];

/** Also a whole number of the processor's blocks, at every sample rate. */
export const CHUNK_FRAMES = 16384;

/** −90 dBFS as a mean square, so that the dither of a silent 16-bit file is silence too. */
const SILENT_POWER = 1e-9;

/** `energy` is the sum of a signal's squares over the whole recording. */
export function isSilent(energy: number, { frames }: Recording): boolean {
  return !(energy > SILENT_POWER * frames);
}

export function inMemory(channels: readonly Float32Array[], sampleRateHz: number): Recording {
  return {
    sampleRateHz,
    frames: channels[0].length,
    channels: channels.length,
    read(outputs, start) {
      for (const [i, output] of outputs.entries()) {
        const part = channels[i].subarray(Math.max(0, start), Math.max(0, start + output.length));
        output.fill(0).set(part, Math.min(Math.max(0, -start), output.length));
      }
    },
  };
}

export function mixInto(kernels: Kernels, outputs: Channels, inputs: Channels, matrix: Matrix): void {
  for (const [row, out] of outputs.entries()) {
    for (const [i, input] of inputs.entries()) {
      if (i === 0 || matrix[row][i] !== 0) plusScaled.run(kernels, out, i > 0 ? out : 0, input, matrix[row][i]);
    }
  }
}

/** A view of a recording through a matrix. Samples that are no audio read as silence. */
export function mixed(kernels: Kernels, recording: Recording, matrix: Matrix): Recording {
  let inputs = createChannels(recording.channels, 0);
  return {
    sampleRateHz: recording.sampleRateHz,
    frames: recording.frames,
    channels: matrix.length,
    read(channels, start) {
      if (inputs[0].length !== channels[0].length) inputs = createChannels(inputs.length, channels[0].length);
      recording.read(inputs, start);
      sanitise(kernels, inputs);
      mixInto(kernels, channels, inputs, matrix);
    },
  };
}

/** The whole recording. A chunk lasts until the next is asked for. */
export async function* chunksOf(recording: Recording, progress: Progress): AsyncGenerator<Channels> {
  const { frames } = recording;
  let chunk = createChannels(recording.channels, CHUNK_FRAMES);
  for (let start = 0; start < frames; start += CHUNK_FRAMES) {
    if (frames - start < CHUNK_FRAMES) chunk = createChannels(chunk.length, frames - start);
    recording.read(chunk, start);
    yield chunk;
    await progress(start / frames);
  }
}

/** Gives `take` each of those chunks. */
export async function scan(recording: Recording, progress: Progress, take: (chunk: Channels) => void): Promise<void> {
  for await (const chunk of chunksOf(recording, progress)) take(chunk);
}
