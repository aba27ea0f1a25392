// What a file holds, and when each stream starts and ends. Of a long file, only the two ends are read.

import type { ByteFile } from '../byte-file.ts';
import { type Container, type Packet, probe, type Stream } from '../input/ffmpeg/probe.ts';

/** So much is read after the sound's start, and before its end. */
const END_SECONDS = 4;

/** QuickTime's text has a packet for each pause, which holds only its length. */
const PAUSE_BYTES = 2;

export interface Survey extends Container {
  /** The times of a stream's first packets that play by themselves. FFmpeg copies nothing before those. */
  startsOf(stream: Stream): Promise<number[]>;
  /** Its packets near the sound's end, the latest first. */
  lastOf(stream: Stream): Packet[];
}

/** The sound lies between these seconds on the file's clock. Undefined if ffprobe can't read it. */
export async function survey(file: ByteFile, from: number, to: number): Promise<Survey | undefined> {
  const whole = to - from < 4 * END_SECONDS;
  const [head, tail] = whole ? [Infinity, -Infinity] : [from + END_SECONDS, to - END_SECONDS];
  const start = `%${(whole ? to + END_SECONDS : head).toFixed(3)}`;
  // Some files can't seek.
  const container =
    (await probe(file, ['-read_intervals', whole ? '%' : `${start},${tail.toFixed(3)}%`])) ??
    (await probe(file, ['-read_intervals', start]));
  const own = ({ packets }: Container, { index }: Stream): Packet[] => packets.filter(({ stream }) => stream === index);
  return (
    container && {
      ...container,
      async startsOf(stream) {
        const isText = stream.codec_type === 'subtitle';
        const keys = (packets: readonly Packet[]): number[] =>
          packets.flatMap(({ key, bytes, seconds }) => (key && (!isText || bytes > PAUSE_BYTES) ? seconds : []));
        const early = keys(own(container, stream).filter(({ seconds }) => !(seconds > head)));
        if (whole || (early.length > 0 && !isText)) return early;
        const later = await probe(file, [
          '-select_streams',
          `${stream.index}`,
          '-read_intervals',
          `%+#${isText ? 8 : 1000}`,
        ]);
        return later ? keys(later.packets) : [];
      },
      lastOf: (stream) =>
        own(container, stream)
          .filter(({ seconds }) => seconds > tail)
          .sort((a, b) => b.seconds - a.seconds),
    }
  );
}
