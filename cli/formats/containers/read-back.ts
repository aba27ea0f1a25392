// A finished file is held against its input before it gets its name. What has moved in time is an error.

import type { ByteFile } from '../byte-file.ts';
import { hasProbe, type Packet, type Stream, tagOf } from '../input/ffmpeg/probe.ts';
import { rateOf } from '../input/ffmpeg/timecode.ts';
import { CODECS } from './codecs.ts';
import { lossesOf, type Pair } from './losses.ts';
import type { CopiedInput, Mux } from './mux.ts';
import { isCover, streamText } from './streams.ts';
import { type Survey, survey } from './survey.ts';

/**
 * Matroska rounds to milliseconds. Containers cut the last packets differently. Where Matroska can't start before zero,
 * FFmpeg moves the streams by an encoder's delay, and not the chapters.
 */
const SLACK_SECONDS = { start: 0.0025, end: 0.5, chapter: 0.045 };

/** A lossy encoder fills its last packet, and may add one. */
const PADDING_FRAMES = 2048;

/** To find a subtitle's first line, a film is read up to there. All are copied with one offset, so a few stand for all. */
const TIMED_SUBTITLES = 3;

function checkTime(what: string, seconds: number, slack: number): void {
  if (!(Math.abs(seconds) > slack)) return;
  throw new Error(`when it is read back, ${what} ${Math.abs(seconds).toFixed(3)} s ${seconds > 0 ? 'late' : 'early'}`);
}

/** An offset is rounded to the units of the stream that it is added to. */
const roundingOf = (stream?: Stream): number => rateOf(stream?.time_base) / 2 || 0;

/** In their order, kind by kind. A muxer drops a stream that has no packets. */
function pairsOf({ source }: Mux, output: Survey): Pair[] {
  const streams = source?.copied.streams.filter((stream) => !isCover(stream)) ?? [];
  const kindOf = (stream: Stream): unknown =>
    stream.codec_type === 'data' ? stream.codec_tag_string : stream.codec_type;
  const copies = output.streams.filter((stream) => stream !== output.tracks[0] && !isCover(stream));
  return streams.map((stream, i) => {
    const [due, left] = [streams.slice(i), copies].map((all) =>
      all.filter((other) => kindOf(other) === kindOf(stream)),
    );
    const alike = (other: Stream): boolean => tagOf(other, 'language') === tagOf(left[0], 'language');
    const isEmpty = !source?.survey.packets.some((packet) => packet.stream === stream.index);
    const gone = left.length === 0 || (left.length < due.length && (isEmpty || (!alike(stream) && due.some(alike))));
    return [stream, gone ? undefined : copies.splice(copies.indexOf(left[0]), 1)[0]];
  });
}

/** How much later the copy starts. A conversion may drop a line that has no text, so each of the first gives a guess. */
async function movesOf(source: CopiedInput, output: Survey, stream: Stream, copy: Stream): Promise<number[]> {
  const [before, [after]] = await Promise.all([source.survey.startsOf(stream), output.startsOf(copy)]);
  if (stream.codec_type === 'subtitle') return before.map((seconds) => after - seconds);
  // A track that gets another codec is decoded, which drops what an edit list hides.
  return [after - (source.copied.codecs.has(stream) ? Number(stream.start_time) : before[0])];
}

/** Gives how much later the output's clock is than the input's, by the first stream that tells: the picture, if any. */
async function checkCopies(source: CopiedInput, output: Survey, pairs: readonly Pair[]): Promise<number> {
  const ofType = (type: string): Pair[] => pairs.filter(([stream]) => stream.codec_type === type);
  let shift = Number.NaN;
  for (const [stream, copy] of [
    ...['video', 'audio'].flatMap(ofType),
    ...ofType('subtitle').slice(0, TIMED_SUBTITLES),
  ]) {
    if (!copy) continue;
    const moves = await movesOf(source, output, stream, copy);
    if (Number.isNaN(shift) && stream.codec_type !== 'subtitle') shift = moves[0];
    const [error] = moves.map((move) => move - shift).sort((a, b) => Math.abs(a) - Math.abs(b));
    checkTime(
      `${streamText(stream)} starts`,
      error,
      SLACK_SECONDS.start + roundingOf(stream) + roundingOf(pairs[0][0]),
    );
    const [ending, [copied]] = [source.survey.lastOf(stream), output.lastOf(copy)];
    if (stream.codec_type === 'subtitle' || ending.length === 0) continue;
    // A picture may be held for any time. A copy with nothing near the end stops at least before all that is there.
    const endOf = ({ seconds, length }: Packet): number => seconds + ((stream.channels && length) || 0);
    const end = copied ? endOf(copied) - shift : ending[ending.length - 1].seconds;
    checkTime(`${streamText(stream)} ends`, end - endOf(ending[0]), SLACK_SECONDS.end);
  }
  return shift;
}

async function checkUpmix({ codec, sound, frames }: Mux, output: Survey, start: number, slack: number): Promise<void> {
  const [upmix] = output.tracks;
  const [last, previous] = upmix ? output.lastOf(upmix) : [];
  if (!last) throw new Error('when it is read back, the upmix is missing or cut short');
  const { delayFrames = 0, lossy } = CODECS[codec];
  checkTime('the upmix starts', (await output.startsOf(upmix))[0] + delayFrames / sound.sampleRateHz - start, slack);
  // It must end within its last packet. FFmpeg 5 takes a late start from the length of that one in MP4.
  const early = last.seconds - start - frames / sound.sampleRateHz;
  const length = previous ? Math.max(last.length || 0, last.seconds - previous.seconds) : Infinity;
  checkTime('the upmix ends', Math.min(0, early + length), slack);
  checkTime('the upmix ends', Math.max(0, early), slack + (lossy ? PADDING_FRAMES / sound.sampleRateHz : 0));
}

/** Throws if anything has moved, and gives what is lost. */
export async function readBack(mux: Mux, file: ByteFile, warn: (fault: string) => void): Promise<string[]> {
  const { source, sound, frames, codec, chapters } = mux;
  // An empty Matroska file is a header alone, which ffprobe doesn't read.
  if (frames === 0) return [];
  const [from, zero] = [source?.startSeconds ?? 0, source?.zeroSeconds ?? 0];
  const output = await survey(file, from - zero, from - zero + frames / sound.sampleRateHz);
  if (!output) {
    if (await hasProbe(file)) throw new Error("when it is read back, ffprobe can't make sense of it");
    warn('is not checked against its input, as there is no ffprobe on the PATH');
    return [];
  }
  const pairs = pairsOf(mux, output);
  const found = source ? await checkCopies(source, output, pairs) : Number.NaN;
  const delay = (CODECS[codec].delayFrames ?? 0) / sound.sampleRateHz;
  // With no stream to go by, FFmpeg may have moved the clock by the encoder's delay.
  const [shift, slack] = Number.isNaN(found) ? [-zero, delay] : [found, roundingOf(pairs[0][0])];
  await checkUpmix(mux, output, from + shift, SLACK_SECONDS.start + slack);
  for (const [i, { start }] of output.chapters.length === chapters.length ? output.chapters.entries() : []) {
    const error = start - chapters[i].start - shift - zero;
    checkTime(`chapter ${i + 1} starts`, error, SLACK_SECONDS.chapter + delay + slack);
  }
  return lossesOf(mux, output, pairs);
}
