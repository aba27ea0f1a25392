import { constants } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { System } from './system.ts';
import { otherUnix } from './unix.ts';

export const linux: System = {
  ...otherUnix,
  builds: true,
  pluginFolders() {
    const [clap, vst3] = ['.clap', '.vst3'].map((folder) => join(homedir(), folder));
    // The editor's helper goes beside the CLAP; the VST3 bundle holds its own.
    return { 'upstage-editor': clap, 'Upstage.clap': clap, 'Upstage.vst3': vst3 };
  },
  vst3PresetFolder: () => join(homedir(), '.vst3', 'presets'),
  standardInputPath: '/dev/stdin',
  directFlag: constants.O_DIRECT,
};
