// A mono or stereo file that is one coded stream from start to end is decoded.

import { createChannels } from '../../../../dsp-ts/blocks/context.ts';
import { CHUNK_FRAMES, scan } from '../../../../dsp-ts/offline/recording.ts';
import { ByteFile } from '../../byte-file.ts';
import { ENCODINGS } from '../../wav/samples.ts';
import type { AudioFile, Opener } from '../audio-file.ts';
import { decodeTrack } from '../ffmpeg/decode.ts';
import { placePlainly } from '../ffmpeg/placement.ts';
import { fileOfTimeline } from '../timeline.ts';
import { type Bitstream, bitstreamText, findBitstream } from './detect.ts';

const SEARCHED_PLACES = 8;

/** A file may start and end inside a burst, and none of those that FFmpeg decodes lasts longer than this. */
const LONGEST_BURST_FRAMES = 8192;

function search(file: AudioFile): Bitstream | undefined {
  const chunk = createChannels(file.channels, Math.min(file.frames, CHUNK_FRAMES));
  const stride = Math.max(CHUNK_FRAMES, Math.ceil(file.frames / SEARCHED_PLACES));
  for (let start = 0; start < file.frames; start += stride) {
    file.read(chunk, start);
    const stream = findBitstream(chunk);
    if (stream) return stream;
  }
  return undefined;
}

/** From the first frame that isn't digital silence to the last, as 16-bit words. */
async function wordsOf(opener: Opener, file: AudioFile): Promise<{ words: ByteFile; from: number; to: number }> {
  const words = opener.keep(ByteFile.spool());
  let [from, to, start] = [Infinity, 0, 0];
  await scan(
    file,
    async () => {},
    (chunk) => {
      const firsts = chunk.map((channel) => channel.findIndex(Boolean)).filter((index) => index >= 0);
      if (firsts.length > 0) to = start + 1 + Math.max(...chunk.map((channel) => channel.findLastIndex(Boolean)));
      from = Math.min(from, start + Math.min(...firsts));
      const kept = chunk.map((channel) => channel.subarray(Math.max(0, from - start)));
      const bytes = new Uint8Array(kept.length * kept[0].length * ENCODINGS[16].bytes);
      opener.codec.interleave(bytes, kept, ENCODINGS[16]);
      words.append(bytes);
      start += chunk[0].length;
    },
  );
  return { words, from, to };
}

/** The file itself, if its samples are sound. */
export async function withBitstreamDecoded(opener: Opener, file: AudioFile): Promise<AudioFile> {
  if (file.channels > 2 || file.parts) return file;
  const stream = search(file);
  if (!stream) return file;
  const what = bitstreamText(stream);
  if (!stream.container) throw new Error(`${what}; decode that first`);
  const { words, from, to } = await wordsOf(opener, file);
  const opening = createChannels(file.channels, 2 * CHUNK_FRAMES);
  file.read(opening, from);
  const lead = findBitstream(opening)?.frame ?? Infinity;
  const refusal = new Error(`${what}, and not in one piece from start to end; decode that first`);
  if (lead > LONGEST_BURST_FRAMES) throw refusal;

  const decoded = await decodeTrack(opener, { file: words, what, track: 0, container: stream.container });
  const { channels, channelMask, frames } = decoded.contents;
  if (frames === 0 || Math.abs(frames - (to - from - lead)) > LONGEST_BURST_FRAMES) throw refusal;
  const { path, metadata } = file;
  const { firstError } = decoded.log;
  opener.warnings.push(
    `${path} holds ${stream.name} dressed as PCM, which FFmpeg decoded${firstError ? `; it says: ${firstError}` : ''}`,
    ...decoded.faults.map((fault) => `${path} ${fault}`),
  );
  const { timeline } = placePlainly(decoded, { channels, channelMask });
  const pieces = timeline.pieces.map((piece) => ({ ...piece, start: from + lead + piece.start }));
  const decodedFile = fileOfTimeline(opener, { path, metadata }, { ...timeline, pieces, frames: file.frames });
  return { ...decodedFile, ltRt: decoded.log.ltRt };
}
