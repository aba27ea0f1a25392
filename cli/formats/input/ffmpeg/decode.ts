// One track through FFmpeg, as a WAV stream, with its level and its channels as they are.

import type { Readable } from 'node:stream';
import { ByteFile, type Bytes } from '../../byte-file.ts';
import type { PcmContents } from '../../wav/contents.ts';
import { parseWav } from '../../wav/parse.ts';
import type { Opener } from '../audio-file.ts';
import { Pipe } from '../pipe.ts';
import { secondsText } from '../timeline.ts';
import { listLayouts } from './layouts.ts';
import { type FormatMark, INFO_FILTER, Log } from './log.ts';
import { inputArguments, runTool } from './run.ts';

export interface Request {
  readonly file: ByteFile;
  /** What the file is, for a message. */
  readonly what: string;
  /** From 0. */
  readonly track: number;
  readonly codec?: string;
  /** The container, if FFmpeg is not to tell it. */
  readonly container?: string;
}

/** From this frame on, these channels of the WAV file are in use, for these speakers. */
export interface LayoutMark {
  readonly frame: number;
  readonly labels: readonly string[];
  readonly picks: readonly number[];
}

export interface Decoded {
  readonly wav: Bytes;
  readonly contents: PcmContents;
  readonly log: Log;
  /** Empty if the channels never change. */
  readonly layouts: readonly LayoutMark[];
  /** Each as the end of a sentence about the file. */
  readonly faults: readonly string[];
}

/** The container's own times; no guess at the layout; and none of the compression that AC-3 offers a player. */
const INPUT_OPTIONS = '-nostdin -nostats -loglevel repeat+level+info -copyts -guess_layout_max 0 -drc_scale 0';
const OUTPUT_OPTIONS = '-c:a pcm_f32le -bitexact -flush_packets 0 -f wav -';

/** Their usual decoders make 16-bit integers, which clip. */
const FLOAT_DECODERS: Readonly<Record<string, string>> = { mp1: 'mp1float', mp2: 'mp2float' };

/** A rate that lasts no longer than this is taken for damage. */
const BLIP_SECONDS = 0.1;

/** Into a temporary file. `target` is the format to convert to. Throws unless FFmpeg succeeds. */
async function convert(opener: Opener, request: Request, target?: string): Promise<Decoded & { wav: ByteFile }> {
  const { file, what, track, codec = '', container } = request;
  const log = new Log(target !== undefined);
  const filters = target ? [INFO_FILTER, `aformat=${target}`, INFO_FILTER] : [INFO_FILTER];
  const args = [
    ...INPUT_OPTIONS.split(' '),
    ...(FLOAT_DECODERS[codec] ? [`-c:a:${track}`, FLOAT_DECODERS[codec]] : []),
    ...(container ? ['-f', container] : []),
    ...inputArguments(file),
    ...['-map', `0:a:${track}`, '-af', filters.join(), ...OUTPUT_OPTIONS.split(' ')],
  ];
  const spool = async (output: Readable): Promise<ByteFile> => {
    const pipe = opener.keep(new Pipe(output));
    await pipe.peek();
    return pipe.spool(opener);
  };
  // FFmpeg writes each frame's line in several pieces, and through a pipe each would wake this process.
  const lines = ByteFile.spool();
  const ending = await runTool('ffmpeg', args, file, spool, (line) => log.take(line), lines).finally(() =>
    lines.close(),
  );
  if (!ending) throw new Error(`${what}, and there is no ffmpeg on the PATH to decode it`);
  if (ending.failed) throw new Error(`${what}, and ${log.cause}`);
  const wav = ending.result;
  return { wav, contents: parseWav(wav.readAt, wav.size, true) as PcmContents, log, layouts: [], faults: [] };
}

/** All of them, if none lasts. */
function lastingFormats({ formats, frames }: Log): readonly FormatMark[] {
  const lasting = formats.filter(
    ({ frame, sampleRateHz }, i) => (formats[i + 1]?.frame ?? frames) - frame > BLIP_SECONDS * sampleRateHz,
  );
  return lasting.length > 0 ? lasting : formats;
}

function rateFaults(log: Log, rate: number): string[] {
  const changeIn = (marks: readonly FormatMark[]): FormatMark | undefined =>
    marks.find(({ sampleRateHz }) => sampleRateHz !== marks[0].sampleRateHz);
  const change = changeIn(lastingFormats(log)) ?? changeIn(log.formats);
  if (!change) return [];
  const rates = [...new Set(log.formats.map(({ sampleRateHz }) => sampleRateHz))].sort((a, b) => a - b).join(', ');
  const time = secondsText(change.frame, rate);
  return [`changes its sample rate, first at ${time} (${rates} Hz); FFmpeg converted all of it to ${rate} Hz`];
}

/**
 * Left to itself, FFmpeg mixes every part of a track into the first one's channels. So a track
 * that changes is decoded again, into a layout that has the speakers of all its parts, where each channel finds its own.
 */
export async function decodeTrack(opener: Opener, request: Request): Promise<Decoded> {
  const first = await convert(opener, request);
  const { formats } = first.log;
  if (formats.length <= 1) return first;
  first.wav.clear();
  // The highest, so that no part loses its treble.
  const rate = lastingFormats(first.log).reduce((most, { sampleRateHz }) => Math.max(most, sampleRateHz), 0);
  const changes = formats.some(({ layout }) => layout !== formats[0].layout);
  const known = changes ? await listLayouts(request.file) : undefined;
  const used = new Set(known && formats.flatMap(known.speakersOf));
  const all = known?.speakers.filter((speaker) => used.has(speaker)) ?? [];
  const second = await convert(
    opener,
    request,
    `sample_rates=${rate}${known ? `:channel_layouts=${all.join('+')}` : ''}`,
  );
  const layouts = second.log.formats.flatMap((format) => {
    const labels = known?.speakersOf(format);
    return labels ? [{ frame: format.frame, labels, picks: labels.map((label) => all.indexOf(label)) }] : [];
  });
  return { ...second, layouts, faults: rateFaults(second.log, rate) };
}
