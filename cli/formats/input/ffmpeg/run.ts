// Starts FFmpeg's programs on one file.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createInterface, type Interface } from 'node:readline';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { causeOf } from '../../../errors.ts';
import { hasStrayBytes } from '../../../platform/file-system/names.ts';
import { cleanUpOnSignal } from '../../../platform/signals.ts';
import { system } from '../../../platform/system/index.ts';
import type { ByteFile } from '../../byte-file.ts';
import { withNamedCopy } from './named-copy.ts';

export interface Ending<Result> {
  readonly result: Result;
  readonly failed: boolean;
}

/** For a file that has no name to give. Where a system has no path for standard input, a copy takes its place. */
const NAMELESS = `file:${system.standardInputPath ?? ''}`;

/** With no way out to the network, which a playlist could ask for. An argument can't hold a name that isn't UTF-8. */
export function inputArguments({ path }: ByteFile): string[] {
  return ['-protocol_whitelist', 'file', '-i', path === undefined || hasStrayBytes(path) ? NAMELESS : `file:${path}`];
}

/** A program couldn't run, whatever it was given. */
export class ToolFailure extends Error {}

export const missingTool = (tool: string): Error =>
  new ToolFailure(`that needs FFmpeg, and there is no ${tool} on the PATH`);

/** A folder of the PATH that can't be searched gives the second. */
export const isMissing = ({ code }: NodeJS.ErrnoException): boolean => code === 'ENOENT' || code === 'EACCES';

export const startFailure = (tool: string, error: unknown): Error =>
  new ToolFailure(`cannot start ${tool}: ${causeOf(error)}`);

/** What the loader or FFmpeg says when the system has no more to give. */
export const EXHAUSTED = /error while loading shared lib|Too many open files|temporarily unavailable|No space left/;

/** Undefined if there is no such program. `file` is its standard input. A long log can wait in `logFile`. */
export async function runTool<Result>(
  tool: 'ffmpeg' | 'ffprobe',
  args: readonly string[],
  file: ByteFile,
  read: (output: Readable) => Promise<Result>,
  takeLogLine: (line: string) => void = () => {},
  logFile?: ByteFile,
): Promise<Ending<Result> | undefined> {
  if (!system.standardInputPath && args.includes(NAMELESS)) {
    const naming = (path: string): string[] => args.map((word) => (word === NAMELESS ? `file:${path}` : word));
    return withNamedCopy(file, (path) => runTool(tool, naming(path), file, read, takeLogLine, logFile));
  }
  const env = { ...process.env, AV_LOG_FORCE_NOCOLOR: '1' };
  const child = spawn(tool, ['-hide_banner', ...args], {
    env,
    stdio: [file.descriptor, 'pipe', logFile?.descriptor ?? 'pipe'],
  });
  const [error] = await once(child, 'spawn').catch((cause) => [cause]);
  if (error && isMissing(error)) return undefined;
  if (error) throw startFailure(tool, error);
  let exhausted: string | undefined;
  const readLog = (input: Readable): Interface =>
    createInterface({ input, crlfDelay: Infinity }).on('line', (line) => {
      if (EXHAUSTED.test(line)) exhausted ??= line;
      takeLogLine(line);
    });
  if (child.stderr) readLog(child.stderr);
  const closed = once(child, 'close');
  const finish = async (): Promise<Ending<Result>> => {
    const [result, [status]] = [await read(child.stdout as Readable), await closed];
    if (logFile)
      await once(readLog(createReadStream('', { fd: logFile.descriptor, start: 0, autoClose: false })), 'close');
    if (status !== 0 && exhausted) throw new ToolFailure(`${tool} cannot run: ${exhausted}`);
    return { result, failed: status !== 0 };
  };
  return cleanUpOnSignal(() => child.kill('SIGKILL'), finish);
}

/** What it prints, if it is there and succeeds. */
export async function outputOf(
  tool: 'ffmpeg' | 'ffprobe',
  args: readonly string[],
  file: ByteFile,
  takeLogLine?: (line: string) => void,
): Promise<string | undefined> {
  const ending = await runTool(tool, args, file, text, takeLogLine);
  return ending?.failed ? undefined : ending?.result;
}
