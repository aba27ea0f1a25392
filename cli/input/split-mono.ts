// A mix that is stored as one mono file for each speaker: mix.L.wav, mix.R.wav and so on.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, extname, join, parse } from 'node:path';
import { timeReferenceOf } from '../metadata/bext.ts';
import { speakerOfLabel, speakersOfLabels } from '../speakers/labels.ts';
import { parseWav } from '../wav/parse.ts';
import { isAiff, parseAiff } from './aiff.ts';
import type { AudioFile, Opener } from './audio-file.ts';
import { withFile } from './byte-file.ts';
import { openFile, STANDARD_STREAM } from './open.ts';

interface Part {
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

function partOf(path: string): Part | undefined {
  const { dir, name, ext } = parse(path);
  const [, stem, label] = /^(.+)[._]([a-z]+)$/i.exec(name) ?? [];
  return label && speakerOfLabel(label) ? { whole: join(dir, stem + ext), label } : undefined;
}

const speakerOf = (path: string): string | undefined => speakerOfLabel(partOf(path)?.label ?? '');

/** Two stereo takes may have such names too. Only WAV and AIFF tell their width at a glance. */
function mayBeMono(path: string): boolean {
  try {
    if (!statSync(path).isFile()) return true;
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
    const paths = readdirSync(folder).map((name) => join(folder, name));
    return paths.filter((path) => extname(path) === extname(whole) && partOf(path)?.whole === join(whole)).sort();
  } catch {
    return [];
  }
}

/** The split mix that a missing file stands for; with `byLeft`, also the one whose L file this is. Else the file. */
export function inputAt(path: string, byLeft = false): Input {
  if (path === STANDARD_STREAM) return fileInput(path);
  const leftOf = byLeft && speakerOf(path) === 'L' ? partOf(path)?.whole : undefined;
  const whole = existsSync(path) ? leftOf : path;
  const mix = whole === undefined ? undefined : mixOf(join(whole), partsBeside(whole));
  return mix ?? fileInput(path);
}

async function checkParts({ warnings }: Opener, name: string, parts: readonly AudioFile[]): Promise<void> {
  const [left] = parts;
  const timeOf = async (part: AudioFile): Promise<number | undefined> =>
    timeReferenceOf((await part.metadata().catch(() => undefined))?.bext);
  const frames = Math.max(...parts.map((part) => part.frames));
  const start = await timeOf(left);
  for (const part of parts) {
    if (part.channels !== 1)
      throw new Error(`${part.path} has ${part.channels} channels, and a part of ${name} must be mono`);
    if (part.sampleRateHz !== left.sampleRateHz) {
      throw new Error(`${part.path} is at ${part.sampleRateHz} Hz, and ${left.path} at ${left.sampleRateHz}`);
    }
    if (part.frames < frames)
      warnings.push(`${part.path} has ${part.frames} of ${frames} frames; silence fills the rest`);
    if (part !== left && (await timeOf(part)) !== start) {
      warnings.push(`${part.path} has another time reference than ${left.path}; they are taken to start together`);
    }
  }
}

export async function openInput(opener: Opener, { name, paths }: Input, mayFlow = false): Promise<AudioFile> {
  if (paths.length === 1) return openFile(opener, paths[0], mayFlow);
  const labels = paths.map((path) => partOf(path)?.label ?? '');
  if (!speakersOfLabels(labels)) throw new Error(`${name} has two files for one speaker: ${labels.join(' ')}`);
  const parts: AudioFile[] = [];
  for (const path of paths) parts.push(await openFile(opener, path));
  await checkParts(opener, name, parts);
  return {
    path: name,
    sampleRateHz: parts[0].sampleRateHz,
    frames: Math.max(...parts.map(({ frames }) => frames)),
    channels: parts.length,
    channelMask: 0,
    labels,
    fine: parts.some(({ fine }) => fine),
    metadata: parts[0].metadata,
    read(channels, start) {
      for (const [i, part] of parts.entries()) part.read([channels[i]], start);
    },
  };
}
