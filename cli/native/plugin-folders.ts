import { homedir } from 'node:os';
import { join } from 'node:path';

/**
 * Where hosts look for a user's plugins, by the file name of each build. Only Linux has a native build. The editor's
 * helper goes beside the CLAP; the VST3 bundle holds its own.
 */
export function pluginFolders(): Record<string, string> {
  if (process.platform !== 'linux') throw new Error('the plugins are built for Linux only');
  const [clap, vst3] = ['.clap', '.vst3'].map((folder) => join(homedir(), folder));
  return { 'upstage-editor': clap, 'Upstage.clap': clap, 'Upstage.vst3': vst3 };
}

/** Where hosts look for a user's VST3 presets, in a folder for each vendor and plugin. */
export function vst3PresetFolder(): string {
  return join(pluginFolders()['Upstage.vst3'], 'presets');
}
