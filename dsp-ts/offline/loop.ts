// Rendering a sound that loops, so that its end leads into its start.

import { type Channels, createChannels, framesOf } from '../blocks/context.ts';
import { clamp } from '../blocks/units.ts';
import { blend } from '../formulas/arithmetic.ts';
import type { Kernels } from '../kernels/index.ts';
import type { Recording } from './recording.ts';
import { framesIn } from './span.ts';

/** The chain's slowest estimates have settled by then. */
const PRE_ROLL_MS = 5000;
const CROSSFADE_MS = 50;

export const preRollFramesOf = (loop: Recording): number => framesOf(loop, PRE_ROLL_MS);

/** Reads the loop as if it had always been playing, and never stopped. */
export function readLooped(loop: Recording, channels: Channels, start: number): void {
  const { frames } = loop;
  for (let done = 0; frames > 0 && done < channels[0].length; ) {
    const from = (((start + done) % frames) + frames) % frames;
    const piece = channels.map((channel) => channel.subarray(done, done + frames - from));
    loop.read(piece, from);
    done += piece[0].length;
  }
}

/**
 * The chain's frames fall differently on each turn, so the upmix of the loop's end isn't quite that of the pre-roll,
 * which the start follows. So the end fades over to the pre-roll. Both are upmixes of the same input, which keeps the
 * fold-down exact.
 */
export class LoopJoin {
  private readonly preRoll: Channels;

  constructor(
    private readonly kernels: Kernels,
    private readonly loop: Recording,
    channels: number,
  ) {
    this.preRoll = createChannels(channels, Math.min(loop.frames, framesOf(loop, CROSSFADE_MS)));
  }

  /** In place, on each chunk of the upmix. `at` is negative in the pre-roll. */
  take(chunk: Channels, at: number): void {
    const { preRoll, loop } = this;
    const { length } = preRoll[0];
    const early = framesIn(chunk, at, { start: -length, end: 0 });
    if (early[0].length > 0)
      for (const [i, channel] of early.entries()) preRoll[i].set(channel, Math.max(0, at + length));
    const last = framesIn(chunk, at, { start: loop.frames - length, end: loop.frames });
    if (last[0].length === 0) return;
    const from = clamp(at - (loop.frames - length), 0, length);
    const shares = last[0].map((_, i) => Math.sin(((Math.PI / 2) * (from + i + 1)) / length) ** 2);
    for (const [i, channel] of last.entries()) {
      blend.run(this.kernels, channel, channel, preRoll[i].subarray(from, from + channel.length), shares);
    }
  }
}
