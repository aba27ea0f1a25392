// Which part of a file is its programme: the span that the user names, or else all of it.

import { endOfLineUpTone } from '../../dsp-ts/offline/line-up-tone.ts';
import type { Recording } from '../../dsp-ts/offline/recording.ts';
import { type Span, WHOLE } from '../../dsp-ts/offline/span.ts';
import { aboutAsync } from '../errors.ts';
import type { AudioFile } from '../formats/input/audio-file.ts';
import { rateOf, secondsOfTimecode, timecodeRateOf } from '../formats/input/ffmpeg/timecode.ts';
import { timeReferenceOf } from '../formats/metadata/bext.ts';
import type { Job } from '../job.ts';
import { figure } from '../terminal/figures.ts';

/** From the start of the file. */
export interface ProgrammeTimes {
  readonly fromSeconds: number;
  readonly toSeconds: number;
}

/** Seconds, with or without minutes and hours; or a timecode, which ends in frames. */
const TIME = String.raw`(?:\d+:){0,2}\d+(?:[.,]\d+)?s?|\d+:\d\d:\d\d[:;]\d+|`;
const SPAN = new RegExp(`^(${TIME})[-\u2013](${TIME})(?:@(\\d+(?:[.,]\\d+)?))?$`, 'i');

const numberOf = (text: string): number => Number.parseFloat(text.replace(',', '.'));

/** Throws unless it has the form FROM-TO, and perhaps @RATE. */
export function readSpan(typed: string, option = '--programme'): { ends: string[]; frameRate?: number } {
  const [, from, to, rate] = SPAN.exec(typed.replace(/\s/g, '')) ?? [];
  if (!from && !to) {
    const forms = '30-1350.5, 0:30- or 10:00:00:00-10:22:10:12@25';
    throw new Error(`${option} takes FROM-TO, as in ${forms}, not ${JSON.stringify(typed)}`);
  }
  if (rate === undefined) return { ends: [from, to] };
  // 23.976 and 29.97 are short for whole rates that run slow by 1000/1001.
  const whole = Math.round(numberOf(rate));
  return { ends: [from, to], frameRate: whole === numberOf(rate) ? whole : whole / 1.001 };
}

function secondsOf(time: string, frameRate: number): number {
  const fields = time.split(/[:;]/).map(numberOf);
  if (fields.length < 4) return fields.reduce((sum, field) => 60 * sum + field);
  // Without a rate, a timecode that has no frames is taken as the time on a clock.
  const rate = frameRate || (time.includes(';') ? 30 / 1.001 : fields[3] === 0 ? 1 : Number.NaN);
  const seconds = secondsOfTimecode(time, rate);
  if (seconds === undefined) throw new Error(`it states no frame rate for ${time}: add one, as in FROM-TO@25`);
  if (fields[3] >= Math.round(rate)) throw new Error(`${time} has too many frames for ${figure(rate, 3)} a second`);
  return seconds;
}

/** Times with colons are on the file's own clock, if it has a time reference and they don't precede that. */
async function timesIn(job: Job, file: AudioFile, typed: string): Promise<ProgrammeTimes> {
  const { ends, frameRate } = readSpan(typed);
  const { bext, ixml } = ends.some((end) => end.includes(':')) ? await file.metadata() : {};
  const rate =
    frameRate ||
    timecodeRateOf(file.containerTrack?.container) ||
    rateOf(/<TIMECODE_RATE>([^<]*)/.exec(ixml?.kept ?? '')?.[1]);
  const [origin, length] = [timeReferenceOf(bext) ?? 0, file.frames].map((frames) => frames / file.sampleRateHz);
  const [fromSeconds = 0, toSeconds = length] = ends.map((end) => {
    if (end === '') return undefined;
    const seconds = secondsOf(end, rate);
    return end.includes(':') && seconds + 1 / file.sampleRateHz >= origin ? Math.max(0, seconds - origin) : seconds;
  });
  const asked = `${typed} is from ${figure(fromSeconds, 3)} to ${figure(toSeconds, 3)} s`;
  if (fromSeconds >= Math.min(toSeconds, length))
    throw new Error(`it lasts ${figure(length, 3)} s, and the programme ${asked}`);
  if (toSeconds > length + 1)
    job.warnings.push(`${file.path} lasts only ${figure(length, 3)} s, and the programme ${asked}`);
  return { fromSeconds, toSeconds: Math.min(toSeconds, length) };
}

/** Undefined for all of the file. It then warns if that starts with line-up tone. `sound` has the channels in use. */
export async function findProgramme(
  job: Job,
  file: AudioFile,
  sound: Recording,
  typed: string | undefined,
): Promise<ProgrammeTimes | undefined> {
  if (typed !== undefined) return aboutAsync(file.path, () => timesIn(job, file, typed));
  // A flowing pipe is neither measured nor given a gain.
  const end = sound.frames < Infinity ? endOfLineUpTone(job.kernels, sound) : undefined;
  if (end !== undefined) {
    const tone = `${file.path} starts with a steady tone until ${figure(end)} s, which counts as programme`;
    job.warnings.push(`${tone}; --programme FROM-TO keeps line-up tone out of the measuring and the gain`);
  }
  return undefined;
}

export function spanOf(times: ProgrammeTimes | undefined, { sampleRateHz }: Recording): Span {
  if (!times) return WHOLE;
  return { start: Math.round(times.fromSeconds * sampleRateHz), end: Math.round(times.toSeconds * sampleRateHz) };
}

export const programmeText = ({ fromSeconds, toSeconds }: ProgrammeTimes): string =>
  `the programme is from ${figure(fromSeconds, 3)} to ${figure(toSeconds, 3)} s`;
