// What the command can't decode itself goes through FFmpeg, if that is on the PATH.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { bextChunk } from '../metadata/bext.ts';
import { cleanUpOnSignal } from '../signals.ts';
import type { CompressedContents, PcmContents } from '../wav/contents.ts';
import { parseWav } from '../wav/parse.ts';
import { type AudioFile, lengthWarnings, type Opener } from './audio-file.ts';
import type { ByteFile } from './byte-file.ts';
import { type Description, describe, withSamples } from './chunked-file.ts';
import { Pipe } from './pipe.ts';

/** Without a guess at the layout, and with no way out to the network, which a playlist could ask for. */
const INPUT_OPTIONS =
  '-nostdin -nostats -hide_banner -loglevel level+info -protocol_whitelist file -guess_layout_max 0';
const OUTPUT_OPTIONS = '-map 0:a:0 -c:a pcm_f32le -bitexact -f wav -';

/** What FFmpeg says while it works. */
class Log {
  audioTracks = 0;
  timeReference?: number;
  firstError?: string;
  private aboutInput = false;

  take(line: string): void {
    if (/^\[info\] (Input #0|Stream mapping)/.test(line)) this.aboutInput = line.includes('Input');
    if (this.aboutInput && /Stream #0:.*: Audio:/.test(line)) this.audioTracks++;
    const time = /time_reference *: (\d{1,15})$/i.exec(line);
    if (time) this.timeReference ??= Number(time[1]);
    this.firstError ??= /\[(?:error|fatal)\] (?:file:.*: )?(.*)/.exec(line)?.[1];
  }

  get cause(): string {
    if (this.firstError?.includes('matches no streams')) return 'it has no audio';
    return `FFmpeg can't read it: ${this.firstError ?? 'it was stopped'}`;
  }
}

async function convert(opener: Opener, file: ByteFile, what: string): Promise<{ wav: ByteFile; log: Log }> {
  const source = `file:${file.path === undefined ? '/dev/stdin' : resolve(file.path)}`;
  const args = [...INPUT_OPTIONS.split(' '), '-i', source, ...OUTPUT_OPTIONS.split(' ')];
  const env = { ...process.env, AV_LOG_FORCE_NOCOLOR: '1' };
  const child = spawn('ffmpeg', args, { env, stdio: [file.descriptor, 'pipe', 'pipe'] });
  await once(child, 'spawn').catch(() => {
    throw new Error(`${what}, and there is no ffmpeg on the PATH to decode it`);
  });
  const { stdout, stderr } = child as {
    stdout: NonNullable<typeof child.stdout>;
    stderr: NonNullable<typeof child.stderr>;
  };
  const log = new Log();
  createInterface(stderr).on('line', (line) => log.take(line));
  const closed = once(child, 'close');
  return cleanUpOnSignal(
    () => child.kill('SIGKILL'),
    async () => {
      const pipe = new Pipe(stdout);
      await pipe.peek();
      const wav = await pipe.spool(opener);
      const [status] = await closed;
      if (status !== 0) throw new Error(`${what}, and ${log.cause}`);
      return { wav, log };
    },
  );
}

/** The stated length, if the decoded one is within a block of it. Frames that the file lacks read as silence. */
function lengthOf(decodedFrames: number, { stated }: CompressedContents): number {
  const near = stated && stated.frames > 0 && Math.abs(stated.frames - decodedFrames) * stated.blocks < decodedFrames;
  return near ? stated.frames : decodedFrames;
}

/** `what` says what the file is, for a message. `original` is what its own header says, if that could be read. */
export async function openWithFfmpeg(
  opener: Opener,
  path: string,
  file: ByteFile,
  what: string,
  original?: { readonly description: Description; readonly contents: CompressedContents },
): Promise<AudioFile> {
  const { wav, log } = await convert(opener, file, what);
  const { warnings } = opener;
  if (log.audioTracks > 1) warnings.push(`${path} has ${log.audioTracks} audio tracks, and only the first is read`);
  if (log.firstError) warnings.push(`${path} may be damaged or cut short; FFmpeg says: ${log.firstError}`);
  const contents = parseWav(wav.readAt, wav.size, true) as PcmContents;
  const description = await describe(opener, path, wav, contents);
  if (original) {
    const frames = lengthOf(contents.frames, original.contents);
    const statedFrames = Math.max(contents.frames, original.contents.stated?.frames ?? 0);
    warnings.push(...lengthWarnings(path, contents.frames, statedFrames));
    // A header may give two channels for a stream that holds six.
    const trusted = original.description.channels === contents.channels ? original.description : description;
    const samples = { ...contents, frames: Math.min(frames, contents.frames) };
    return { ...withSamples(opener, { ...trusted, metadata: original.description.metadata }, wav, samples), frames };
  }
  const { timeReference } = log;
  const metadata: Description['metadata'] = async () => ({
    ...(await description.metadata()),
    bext: timeReference === undefined ? undefined : bextChunk({ timeReference }),
  });
  return withSamples(opener, { ...description, metadata }, wav, contents);
}
