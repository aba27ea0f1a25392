// A video's timecode (SMPTE ST 12) as a time since midnight.

import { type Container, type Stream, tagOf } from './probe.ts';

const TIMECODE = /^(\d+):(\d\d):(\d\d)([:;.,])(\d+)$/;

/** Drop-frame counting skips two numbers in thirty, at each minute but the tenth. */
const DROPPED_SHARE = 2 / 30;

/** NaN unless it is a fraction, such as 30000/1001. */
export function rateOf(fraction: string | undefined): number {
  const [numerator, denominator] = (fraction ?? '').split('/').map(Number);
  return numerator / denominator;
}

/** Frames are counted at their real rate, so an hour at 29.97 without drops lasts 3603.6 s, as it does in a DAW. */
export function secondsOfTimecode(timecode: string, framesPerSecond: number): number | undefined {
  const fields = TIMECODE.exec(timecode.trim());
  if (!fields || !(framesPerSecond > 0 && framesPerSecond < Infinity)) return undefined;
  const [, hours, minutes, seconds, , frames] = fields.map(Number);
  const [nominal, allMinutes] = [Math.round(framesPerSecond), 60 * hours + minutes];
  const drops = fields[4] !== ':' && nominal % 30 === 0;
  const dropped = drops ? Math.round(nominal * DROPPED_SHARE) * (allMinutes - Math.floor(allMinutes / 10)) : 0;
  return ((60 * allMinutes + seconds) * nominal + frames - dropped) / framesPerSecond;
}

const timecodeTrackOf = (container?: Container): Stream | undefined =>
  container?.streams.find((stream) => stream.codec_type === 'data' && tagOf(stream, 'timecode'));

/** A timecode track may count at another rate than the picture's. NaN without either. */
export const timecodeRateOf = (container?: Container): number =>
  rateOf(timecodeTrackOf(container)?.avg_frame_rate) || rateOf(container?.picture?.r_frame_rate);

/** That of the first picture. */
export function timecodeSeconds(container: Container): number | undefined {
  const holders = [timecodeTrackOf(container), container.picture, container];
  const timecode = holders.map((holder) => tagOf(holder ?? {}, 'timecode')).find(Boolean);
  return timecode === undefined ? undefined : secondsOfTimecode(timecode, timecodeRateOf(container));
}
