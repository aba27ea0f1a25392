import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where hosts look for a user's plugins, by the file name of each build. Only Linux has a native build. */
export function pluginFolders(): Record<string, string> {
  if (process.platform !== 'linux') throw new Error('the plugins are built for Linux only');
  return { 'Upstage.clap': join(homedir(), '.clap'), 'Upstage.vst3': join(homedir(), '.vst3') };
}
