// What one worker renders: a file, or an album.

import type { Input } from '../../formats/input/split-mono.ts';
import type { BounceOptions } from '../options.ts';
import type { FileTrack } from '../to-files.ts';
import { albumFingerprints, fingerprintOf, isFinished } from './fingerprint.ts';
import type { Task } from './tasks.ts';

export type Member = FileTrack & { readonly input: Input };

/** The tasks of each folder. */
export function albumsOf(tasks: readonly Task[]): Task[][] {
  const albums = new Map<unknown, Task[]>();
  for (const task of tasks) albums.set(task.album ?? task, [...(albums.get(task.album ?? task) ?? []), task]);
  return [...albums.values()];
}

/** Throws if one can't be done, or if another file is in the place of its output. */
export async function membersOf(tasks: readonly Task[], common: BounceOptions, gapless: boolean): Promise<Member[]> {
  const fault = tasks.find((task) => task.fault)?.fault;
  if (fault) throw new Error(fault);
  const alone = tasks.map(({ input, output }) => ({
    input,
    output,
    fingerprint: fingerprintOf(input, { ...common, output }),
  }));
  const fingerprints = gapless ? albumFingerprints(alone) : [alone[0].fingerprint];
  const paths = tasks.flatMap(({ input }) => input.paths);
  const members: Member[] = [];
  for (const [i, { input, output }] of alone.entries()) {
    const fingerprint = fingerprints[i];
    const finished = !common.force && (await isFinished(paths, { ...common, output, fingerprint }));
    members.push({ input, output, fingerprint, finished });
  }
  return members;
}
