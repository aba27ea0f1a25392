import { type Channels, createChannels } from '../../../dsp-ts/blocks/context.ts';
import { times } from '../../../dsp-ts/formulas/arithmetic.ts';
import type { Job } from '../../job.ts';
import type { Programme } from '../open.ts';
import type { Output, Store } from '../sound.ts';

export interface BufferOutput extends Output {
  readonly channels: Float32Array[];
}

/** The API's output. The upmix waits in the same buffers, since writing never gets ahead of reading. */
export async function prepareBuffers({ kernels }: Job, { plan, source, tailFrames }: Programme): Promise<BufferOutput> {
  const channels = [...createChannels(plan.written.speakers.length, source.frames + tailFrames)];
  const put = (chunk: Channels, at: number): number => {
    for (const [i, channel] of channels.entries()) channel.set(chunk[i], at);
    return at + chunk[0].length;
  };
  const edges = [0];
  const store: Store = {
    add: async (chunk) => void edges.push(put(chunk, edges[edges.length - 1])),
    async *chunks(progress) {
      for (let i = 1; i < edges.length; i++) {
        yield channels.map((channel) => channel.slice(edges[i - 1], edges[i]));
        await progress(i / edges.length);
      }
    },
  };
  let written = 0;
  const write: Output['write'] = async (chunk, gain) => {
    if (gain !== 1) for (const channel of chunk) times.run(kernels, channel, channel, gain);
    written = put(chunk, written);
  };
  return { channels, store, write, end: async () => {} };
}
