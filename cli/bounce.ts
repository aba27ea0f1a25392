import { type Channels, createChannels } from '../dsp-ts/blocks/context.ts';
import type { Progress } from '../dsp-ts/offline/progress.ts';
import { CHUNK_FRAMES, type Recording } from '../dsp-ts/offline/recording.ts';
import type { Engine } from './engines.ts';

export interface Bounce {
  readonly engine: Engine;
  readonly input: Recording;
  readonly outputChannels: number;
  readonly progress?: Progress;
  write(channels: Channels): void;
}

/** Streams the input through the engine and takes the latency out, so that the output lines up with it. */
export async function bounce({ engine, input, outputChannels, progress, write }: Bounce): Promise<void> {
  const { frames } = input;
  const inputs = createChannels(input.channels, CHUNK_FRAMES);
  const outputs = createChannels(outputChannels, CHUNK_FRAMES);
  for (let chunkStart = -engine.latencyFrames; chunkStart < frames; chunkStart += CHUNK_FRAMES) {
    input.read(inputs, chunkStart + engine.latencyFrames);
    engine.process(inputs, outputs);
    write(outputs.map((channel) => channel.subarray(Math.max(0, -chunkStart), frames - chunkStart)));
    await progress?.(Math.max(0, chunkStart) / Math.max(1, frames));
  }
}
