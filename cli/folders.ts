import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Of the clone or the package. It is the same from this file and from the bundles: all lie one folder below it. */
export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const USUAL_PLACES = { XDG_CONFIG_HOME: '.config', XDG_DATA_HOME: '.local/share' };

/** Upstage's own folder for this kind of file. A variable that holds a relative path doesn't count. */
export function userFolder(variable: keyof typeof USUAL_PLACES): string {
  const chosen = process.env[variable] ?? '';
  return join(isAbsolute(chosen) ? chosen : join(homedir(), USUAL_PLACES[variable]), 'upstage');
}
