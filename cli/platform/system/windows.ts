import { homedir } from 'node:os';
import { join } from 'node:path';
import type { System } from './system.ts';

/** STATUS_CONTROL_C_EXIT, with which Windows itself ends a program on Ctrl-C. */
const INTERRUPTED = 0xc000013a;

const roaming = (): string => process.env.APPDATA || join(homedir(), 'AppData', 'Roaming');
const local = (): string => process.env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local');

export const windows: System = {
  target: 'windows-x64',
  builds: false,
  userFolders: () => ({ config: roaming(), data: local() }),
  pluginFolders() {
    const [clap, vst3] = ['CLAP', 'VST3'].map((format) => join(local(), 'Programs', 'Common', format));
    // The editor's loader goes beside the CLAP; the VST3 bundle holds its own.
    return { 'Upstage-WebView2Loader.dll': clap, 'Upstage.clap': clap, 'Upstage.vst3': vst3 };
  },
  vst3PresetFolder: () => join(roaming(), 'VST3 Presets'),
  shellExpandsWildcards: false,
  temporaryVariable: 'TEMP',
  reservedNames: /[\\:*?"<>|]|^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i,
  inUseCodes: ['EBUSY', 'EPERM'],
  // Node's names for Ctrl-C, Ctrl-Break and the closing of the console.
  stopSignals: ['SIGINT', 'SIGBREAK', 'SIGHUP'],
  dieOf: () => process.exit(INTERRUPTED),
};
