// One run of FFmpeg that takes a WAV stream and writes a file.

import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { EXHAUSTED, isMissing, missingTool, startFailure, ToolFailure } from '../input/ffmpeg/run.ts';

/** The stream as an input, in packets that are large enough to cost little. */
export const STREAM_INPUT = '-guess_layout_max 0 -f wav -max_size 65536 -i pipe:0'.split(' ');

/** FFmpeg 5 ends with status 0 after these, though its file isn't whole. */
const LATE_FAILURE = /Error (writing trailer|closing file)/;

export class FfmpegWriter {
  /** The first thing that it complained of. */
  complaint?: string;
  private lateFailure = false;
  private readonly child: ChildProcessByStdio<Writable, null, Readable>;
  /** What went wrong, once it has ended. */
  private readonly ended: Promise<Error | undefined>;

  constructor(args: readonly string[]) {
    const env = { ...process.env, AV_LOG_FORCE_NOCOLOR: '1' };
    this.child = spawn('ffmpeg', ['-v', 'error', '-nostdin', '-y', ...args], {
      env,
      stdio: ['pipe', 'ignore', 'pipe'],
    });
    this.ended = once(this.child, 'close').then(
      ([status, signal]) => {
        if (status === 0 && !this.lateFailure) return undefined;
        const Failure = signal === 'SIGKILL' || EXHAUSTED.test(this.complaint ?? '') ? ToolFailure : Error;
        return new Failure(this.complaint ? `FFmpeg says: ${this.complaint}` : `FFmpeg ended with ${signal ?? status}`);
      },
      (error) => (isMissing(error) ? missingTool('ffmpeg') : startFailure('ffmpeg', error)),
    );
    // A program that couldn't start may have no pipes.
    if (this.child.pid === undefined) return;
    // The callback of each write gets the error.
    this.child.stdin.on('error', () => {});
    createInterface(this.child.stderr).on('line', (line) => {
      this.complaint ??= line.replace(/^(\[[^\]]*\] )+/, '').trim() || undefined;
      this.lateFailure ||= LATE_FAILURE.test(line);
    });
  }

  async write(bytes: Uint8Array): Promise<void> {
    const broken = !this.child.pid || (await new Promise<unknown>((resolve) => this.child.stdin.write(bytes, resolve)));
    if (broken) throw (await this.ended) ?? new Error('FFmpeg ended before the sound did');
  }

  /** `last` is for a run that needn't read all of it. */
  async end(last?: Uint8Array): Promise<void> {
    if (this.child.pid) this.child.stdin.end(last);
    const error = await this.ended;
    if (error) throw error;
  }

  /** Stops it, if it still runs. It then holds no file. */
  async close(): Promise<void> {
    if (this.child.pid !== undefined) this.child.kill('SIGKILL');
    await this.ended;
  }
}
