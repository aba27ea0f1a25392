// Looks for a stereo input's faults in a few places, while it is played.

import { createChannels } from '../../dsp-ts/blocks/context.ts';
import type { Kernels } from '../../dsp-ts/kernels/index.ts';
import { CHUNK_FRAMES } from '../../dsp-ts/offline/recording.ts';
import { Survey, spacingOf, type Trajectories } from '../../dsp-ts/offline/repair/survey.ts';
import { expectedFrames, type Input, readThrough } from './input.ts';

export interface Spots {
  readonly kernels: Kernels;
  readonly ltRt: boolean;
  /** Where the input is stereo. */
  readonly spans: readonly { readonly start: number; readonly end: number }[];
}

export async function spotCheck(
  { kernels, ltRt, spans }: Spots,
  input: Input,
  play: (input: Input) => Promise<void>,
): Promise<Trajectories> {
  const { sampleRateHz } = input;
  let end = 0;
  const check = async (frames: number, read: typeof play): Promise<Trajectories> => {
    const survey = new Survey(kernels, { sampleRateHz, frames }, ltRt, true);
    await read(
      readThrough(input, (channels, at) => {
        input.read(channels, at);
        end = Math.max(end, at + channels[0].length);
        if (spans.some((span) => span.start <= at && at + channels[0].length <= span.end)) survey.take(channels, at);
      }),
    );
    return survey.trajectories();
  };
  const expected = expectedFrames(input);
  const courses = await check(expected, play);
  if (expected === Infinity || spacingOf({ frames: expected, sampleRateHz }) === spacingOf(input)) return courses;
  // The length that it stated has put the spots elsewhere than its true one does.
  return check(input.frames, async (tapped) => {
    const chunk = createChannels(input.channels, CHUNK_FRAMES);
    for (let start = 0; start < end; start += CHUNK_FRAMES) {
      await tapped.waitFor?.(start + CHUNK_FRAMES);
      tapped.read(chunk, start);
    }
  });
}
