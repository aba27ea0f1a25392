import { homedir } from 'node:os';
import { join } from 'node:path';
import type { System } from './system.ts';

function refuse(): never {
  throw new Error('the plugins are built for Linux, Windows and macOS only');
}

/** A Unix that has the command, and no native parts. Linux and macOS start from it. */
export const otherUnix: System = {
  target: `${process.platform}-${process.arch}`,
  builds: false,
  userFolders: () => ({ config: join(homedir(), '.config'), data: join(homedir(), '.local', 'share') }),
  pluginFolders: refuse,
  vst3PresetFolder: refuse,
  shellExpandsWildcards: true,
  temporaryVariable: 'TMPDIR',
  inUseCodes: [],
  stopSignals: ['SIGINT', 'SIGTERM', 'SIGHUP'],
  dieOf: (signal) => process.kill(process.pid, signal),
};
