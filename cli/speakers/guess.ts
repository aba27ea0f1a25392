// Holds a guess at a file's layout against its sound. An LFE is the one channel that can be told by ear.

import type { Layout } from '../../dsp-ts/layouts.ts';
import { isBassOnly, trebleShares } from '../../dsp-ts/offline/bass-only.ts';
import { CHUNK_FRAMES } from '../../dsp-ts/offline/recording.ts';
import type { AudioFile } from '../formats/input/audio-file.ts';

/** A flowing pipe is judged by its start. */
const OPENING_SECONDS = 5;

/** Why the file's channels can't be this layout's, in its own order; undefined if they may be. */
export async function objectionTo(file: AudioFile, { speakers }: Layout): Promise<string | undefined> {
  const openingFrames = OPENING_SECONDS * file.sampleRateHz;
  const frames = await file.waitFor(0, openingFrames + CHUNK_FRAMES);
  const shares = trebleShares({ ...file, frames: frames < Infinity ? frames : openingFrames });
  if (isBassOnly(shares[speakers.indexOf('LFE')])) return undefined;
  const silent = shares.filter(Number.isNaN).length;
  const objections = speakers.flatMap((speaker, i) => {
    if (!/^[LR]r?s$/.test(speaker)) return [];
    const twin = shares[speaker.startsWith('L') ? i + 1 : i - 1];
    const like = `like an LFE, and would play from ${speaker}`;
    if (isBassOnly(shares[i], twin)) return [`channel ${i + 1} holds only bass, ${like}`];
    return silent === 1 && Number.isNaN(shares[i]) ? [`channel ${i + 1} alone is silent, ${like}`] : [];
  });
  return objections[0];
}
