// The dialogue stem is the upmix with `speech-solo` on. The M&E is what that leaves of the mix, so the two sum to it.

import { type Channels, createChannels } from '../../blocks/context.ts';
import { minus } from '../../formulas/arithmetic.ts';
import type { Kernels } from '../../kernels/index.ts';
import { parameterIndex } from '../../settings/parameters.ts';
import { CHUNK_FRAMES } from '../recording.ts';

const SOLO = parameterIndex('speech-solo');

export const dialogueValues = (values: Float64Array): Float64Array => values.slice().fill(1, SOLO, SOLO + 1);

/** Takes chunks of the mix's channels and then the dialogue's, and adds those of the M&E. */
export async function* withMe(kernels: Kernels, chunks: AsyncIterable<Channels>): AsyncGenerator<Channels> {
  let whole: Channels | undefined;
  for await (const chunk of chunks) {
    const count = chunk.length / 2;
    whole ??= createChannels(count, CHUNK_FRAMES);
    const me = whole.map((channel) => channel.subarray(0, chunk[0].length));
    for (const [i, channel] of me.entries()) minus.run(kernels, channel, chunk[i], chunk[count + i]);
    yield [...chunk, ...me];
  }
}
