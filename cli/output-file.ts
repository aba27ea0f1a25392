import { randomUUID } from 'node:crypto';
import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { about } from './messages.ts';

export interface OutputFile {
  readonly path: string;
  write(bytes: Uint8Array): void;
}

interface OutputRules {
  /** Never overwritten, by whatever name. */
  readonly inputs: readonly string[];
  readonly force?: boolean;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The file to create or replace, behind any link. */
function destinationOf(path: string, { inputs, force }: OutputRules): string {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing) return path;
  if (!existing.isFile()) throw new Error(existing.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  const sources = inputs.map((input) => statSync(input));
  if (sources.some(({ dev, ino }) => existing.dev === dev && existing.ino === ino)) {
    throw new Error('it is the input file');
  }
  if (!force) throw new Error('it exists already; --force replaces it');
  return realpathSync(path);
}

/**
 * Lets `fill` write a file that appears whole or not at all: it has another name until it is done, and is removed
 * after an error or a signal. Signals are seen only when `fill` awaits.
 */
export async function writeWhole<Result>(
  path: string,
  rules: OutputRules,
  fill: (file: OutputFile) => Promise<Result>,
): Promise<Result> {
  const attempt = <Value>(action: () => Value): Value => about(`cannot write ${path}`, action);
  const destination = attempt(() => destinationOf(path, rules));
  const partial = join(dirname(destination), `.upstage-${randomUUID()}.part`);
  const cleanUp = (): void => {
    rmSync(partial, { force: true });
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  };
  const stop = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };

  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    const file = attempt(() => openSync(partial, 'wx'));
    const write = (bytes: Uint8Array): void => attempt(() => writeFileSync(file, bytes));
    const result = await fill({ path, write }).finally(() => attempt(() => closeSync(file)));
    attempt(() => renameSync(partial, destination));
    return result;
  } finally {
    cleanUp();
  }
}
