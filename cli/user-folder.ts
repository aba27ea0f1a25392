import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

const USUAL_PLACES = { XDG_CONFIG_HOME: '.config', XDG_DATA_HOME: '.local/share' };

/** Upstage's own folder for this kind of file. A variable that holds a relative path doesn't count. */
export function userFolder(variable: keyof typeof USUAL_PLACES): string {
  const chosen = process.env[variable] ?? '';
  return join(isAbsolute(chosen) ? chosen : join(homedir(), USUAL_PLACES[variable]), 'upstage');
}
