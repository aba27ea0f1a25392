// A mix that is stored as one mono file for each speaker: mix.L.wav, mix.R.wav and so on.

import { dirname, extname, join, parse } from 'node:path';
import { exists, namesIn, stat } from '../../platform/file-system/calls.ts';
import { STANDARD_STREAM } from '../../platform/file-system/names.ts';
import { withFile } from '../byte-file.ts';
import { speakerOfLabel, speakersOfLabels } from '../labels.ts';
import { timeReferenceOf } from '../metadata/bext.ts';
import { parseWav } from '../wav/parse.ts';
import { isAiff, parseAiff } from './aiff.ts';
import type { AudioFile, Opener, Reading } from './audio-file.ts';
import { joinMono } from './joined-file.ts';
import { openFile } from './open.ts';

interface SplitName {
  /** The path without the speaker's name. */
  readonly whole: string;
  readonly label: string;
}

/** One input: a file, or the parts of a split mix with L first. */
export interface Input {
  readonly name: string;
  readonly paths: readonly string[];
}

export const fileInput = (path: string): Input => ({ name: path, paths: [path] });

function partOf(path: string): SplitName | undefined {
  const { dir, name, ext } = parse(path);
  const [, stem, label] = /^(.+)[._]([a-z]+)$/i.exec(name) ?? [];
  return label && speakerOfLabel(label) ? { whole: join(dir, stem + ext), label } : undefined;
}

const speakerOf = (path: string): string | undefined => speakerOfLabel(partOf(path)?.label ?? '');

/** Two stereo takes may have such names too. Only WAV and AIFF tell their width at a glance. */
function mayBeMono(path: string): boolean {
  try {
    if (!stat(path).isFile()) return true;
    return withFile(
      path,
      ({ readAt, size }) => (isAiff(readAt(0, 12)) ? parseAiff : parseWav)(readAt, size).channels === 1,
    );
  } catch {
    return true;
  }
}

/** Undefined unless there are at least L and R. */
function mixOf(name: string, parts: readonly string[]): Input | undefined {
  const [left, right] = ['L', 'R'].map((side) => parts.find((part) => speakerOf(part) === side));
  if (!left || !right || !mayBeMono(left)) return undefined;
  return { name, paths: [left, ...parts.filter((part) => part !== left)] };
}

/** Puts the parts of each split mix together. */
export function groupInputs(paths: readonly string[]): Input[] {
  const parts = new Map<string, string[]>();
  for (const path of paths) {
    const whole = partOf(path)?.whole;
    if (whole !== undefined) parts.set(whole, [...(parts.get(whole) ?? []), path]);
  }
  const mixes = new Map([...parts].map(([whole, its]) => [whole, mixOf(whole, its)]));
  return paths.flatMap((path) => {
    const mix = mixes.get(partOf(path)?.whole ?? '');
    if (!mix) return [fileInput(path)];
    return path === mix.paths[0] ? [mix] : [];
  });
}

/** The files on disk that are named as parts of `whole`. */
export function partsBeside(whole: string): string[] {
  const folder = dirname(whole);
  try {
    const paths = namesIn(folder).map((name) => join(folder, name));
    return paths.filter((path) => extname(path) === extname(whole) && partOf(path)?.whole === join(whole)).sort();
  } catch {
    return [];
  }
}

/** The split mix that a missing file stands for; with `byLeft`, also the one whose L file this is. Else the file. */
export function inputAt(path: string, byLeft = false): Input {
  if (path === STANDARD_STREAM) return fileInput(path);
  const leftOf = byLeft && speakerOf(path) === 'L' ? partOf(path)?.whole : undefined;
  const whole = exists(path) ? leftOf : path;
  const mix = whole === undefined ? undefined : mixOf(join(whole), partsBeside(whole));
  return mix ?? fileInput(path);
}

async function checkStarts({ warnings }: Opener, [left, ...others]: readonly AudioFile[]): Promise<void> {
  const timeOf = async (part: AudioFile): Promise<number | undefined> =>
    timeReferenceOf((await part.metadata().catch(() => undefined))?.bext);
  const start = await timeOf(left);
  for (const part of others) {
    if ((await timeOf(part)) === start) continue;
    warnings.push(`${part.path} has another time reference than ${left.path}; they are taken to start together`);
  }
}

export async function openInput(opener: Opener, { name, paths }: Input, reading: Reading = {}): Promise<AudioFile> {
  if (paths.length === 1) return openFile(opener, paths[0], reading);
  const labels = paths.map((path) => partOf(path)?.label ?? '');
  if (!speakersOfLabels(labels)) throw new Error(`${name} has two files for one speaker: ${labels.join(' ')}`);
  const parts: AudioFile[] = [];
  for (const path of paths) {
    const needsMetadata = reading.needsMetadata && path === paths[0];
    parts.push(await openFile(opener, path, { ...reading, mayFlow: false, needsMetadata }));
  }
  const joined = joinMono(opener, name, parts, labels);
  await checkStarts(opener, parts);
  return joined;
}
