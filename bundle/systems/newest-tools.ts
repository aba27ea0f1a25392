// The FFmpeg and the Node that users of Windows and macOS have, which are far newer than Debian's.

import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { announce, BUILD, run } from '../project.ts';

const PINS = ['ffmpeg=9.0.2=gpl_h2f7cf13_903', 'nodejs=24.16.0=h3d65ac4_0'];

/** Installs them from conda-forge, which takes micromamba. Gives a folder that has only their programs, for PATH. */
export function newestTools(): string {
  const prefix = join(BUILD, 'packages', PINS.join('-').replace(/[^\w.]/g, '-'));
  const folder = join(prefix, 'programs');
  if (existsSync(folder)) return folder;
  announce(`Getting ${PINS.join(' and ')} with micromamba`);
  run('micromamba', ['create', '-qy', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge', ...PINS]);
  mkdirSync(folder);
  for (const program of ['ffmpeg', 'ffprobe', 'node']) symlinkSync(join(prefix, 'bin', program), join(folder, program));
  return folder;
}
