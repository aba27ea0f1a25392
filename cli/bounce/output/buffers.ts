import { type Channels, createChannels } from '../../../dsp-ts/blocks/context.ts';
import type { Programme } from '../open.ts';
import type { Output, Store } from '../sound.ts';

export interface BufferOutput extends Output {
  /** The mix's, and with stems the dialogue's and the M&E's. */
  readonly channels: Float32Array[];
}

/** The API's output. The upmix waits in the same buffers, since writing never gets ahead of reading. */
export async function prepareBuffers({
  plan,
  source,
  tailFrames,
  channels: rendered,
}: Programme): Promise<BufferOutput> {
  const { length } = plan.written.speakers;
  const channels = [...createChannels(rendered > length ? 3 * length : length, source.frames + tailFrames)];
  const put = (chunk: Channels, at: number): number => {
    for (const [i, channel] of chunk.entries()) channels[i].set(channel, at);
    return at + chunk[0].length;
  };
  const edges = [0];
  const store: Store = {
    add: async (chunk) => void edges.push(put(chunk, edges[edges.length - 1])),
    async *chunks(progress) {
      for (let i = 1; i < edges.length; i++) {
        yield channels.slice(0, rendered).map((channel) => channel.slice(edges[i - 1], edges[i]));
        await progress(i / edges.length);
      }
    },
  };
  let written = 0;
  const write: Output['write'] = async (chunk) => {
    written = put(chunk, written);
  };
  return { channels, store, write, end: async () => {} };
}
