import { setImmediate } from 'node:timers/promises';
import { type Channels, createChannels } from '../dsp-ts/blocks/context.ts';
import { CHUNK_FRAMES, type Engine } from './engines.ts';

export interface Bounce {
  readonly engine: Engine;
  readonly frames: number;
  readonly inputChannels: number;
  readonly outputChannels: number;
  /** Fills the channels with the next frames, and with silence past the end. */
  read(channels: Channels): void;
  write(channels: Channels): void;
}

/** Streams the input through the engine and takes the latency out, so that the output lines up with it. */
export async function bounce({ engine, frames, inputChannels, outputChannels, read, write }: Bounce): Promise<void> {
  const inputs = createChannels(inputChannels, CHUNK_FRAMES);
  const outputs = createChannels(outputChannels, CHUNK_FRAMES);
  for (let chunkStart = -engine.latencyFrames; chunkStart < frames; chunkStart += CHUNK_FRAMES) {
    read(inputs);
    engine.process(inputs, outputs);
    write(outputs.map((channel) => channel.subarray(Math.max(0, -chunkStart), frames - chunkStart)));
    // Gives Ctrl-C its turn.
    await setImmediate();
  }
}
