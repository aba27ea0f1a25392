// Where each system's plugins are, and how its test host is started.

import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { BUILD } from '../../bundle/project.ts';
import { WINDOWS_BUILD, WINE_ENV, windowsPath } from '../systems/wine.ts';

export interface HostSystem {
  readonly folder: string;
  readonly vst3Suffix: string;
  /** How near a plugin comes to the command, which runs on Linux. */
  readonly sameAsCommandDb: number;
  pathOf(path: string): string;
  /** The variables that give a host a German locale. It may need an empty folder. */
  german(folder: string): NodeJS.ProcessEnv;
  startHost(args: readonly string[], env?: NodeJS.ProcessEnv): ChildProcessWithoutNullStreams;
}

export const LINUX: HostSystem = {
  /** `npm run sanitize` names another build. */
  folder: process.env.UPSTAGE_TESTED_BUILD ?? BUILD,
  vst3Suffix: '.so',
  /** Bit for bit. */
  sameAsCommandDb: -200,
  pathOf: (path) => path,
  german(folder) {
    execFileSync('localedef', ['-i', 'de_DE', '-f', 'UTF-8', join(folder, 'de_DE.UTF-8')]);
    return { LOCPATH: folder, LC_ALL: 'de_DE.UTF-8' };
  },
  startHost(args, env) {
    return spawn(join(this.folder, 'tests', 'hosts', 'test-host'), args, { env });
  },
};

export const WINDOWS: HostSystem = {
  folder: WINDOWS_BUILD,
  vst3Suffix: '.vst3',
  /** Its maths library rounds differently. */
  sameAsCommandDb: -100,
  pathOf: windowsPath,
  german: () => ({ HOST_LOCALE: 'German_Germany' }),
  startHost(args, env) {
    return spawn('wine', [join(this.folder, 'tests', 'hosts', 'test-host.exe'), ...args], {
      env: { ...WINE_ENV, ...env },
    });
  },
};

/** Whose plugins a test gets, unless it names a system. */
export let SYSTEM = LINUX;

/** Every build runs the same script. So where cases differ only in what that does, Linux's CLAP alone runs them all. */
export const scriptCases = <Case>(format: string, cases: readonly Case[]): readonly Case[] =>
  SYSTEM === LINUX && format === 'clap' ? cases : cases.slice(0, 1);

/** For the rest of this test file. */
export function useSystem(system: HostSystem): void {
  SYSTEM = system;
}
