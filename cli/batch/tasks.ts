// What a run over many files has to do.

import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join, parse, relative } from 'node:path';
import { causeOf } from '../errors.ts';
import { AUDIO_EXTENSION } from '../input/extensions.ts';
import { STANDARD_STREAM } from '../input/open.ts';
import { fileInput, groupInputs, type Input, inputAt } from '../input/split-mono.ts';

export interface Task {
  readonly input: Input;
  readonly output: string;
  /** Why it can't be done. */
  readonly fault?: string;
}

type Grouping = (paths: readonly string[]) => Input[];

/** Undefined where that can't be told. The task that needs the file will say why. */
export function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function taskFor(input: Input, folder: string): Task {
  return { input, output: join(folder, `${parse(basename(input.name)).name}.wav`) };
}

/** The folders inside are repeated in the output. `seen` keeps it out of that, and out of a loop of links. */
function tasksIn(folder: string, outFolder: string, seen: Set<string>, group: Grouping): Task[] {
  let paths: string[];
  try {
    const real = realpathSync(folder);
    if (seen.has(real)) return [];
    seen.add(real);
    // Among the hidden files are those that macOS leaves beside each real one.
    paths = readdirSync(folder)
      .flatMap((name) => (name.startsWith('.') ? [] : [join(folder, name)]))
      .sort();
  } catch (error) {
    return [{ input: fileInput(folder), output: outFolder, fault: `cannot read ${folder}: ${causeOf(error)}` }];
  }
  const folders = new Set(paths.filter((path) => statOrNothing(path)?.isDirectory()));
  const files = paths.filter((path) => !folders.has(path) && AUDIO_EXTENSION.test(path));
  return [
    ...group(files).map((input) => taskFor(input, outFolder)),
    ...[...folders].flatMap((inner) => tasksIn(inner, join(outFolder, relative(folder, inner)), seen, group)),
  ];
}

/** Without `joinSplit`, each part of a split mix is an input of its own. */
export function findTasks(paths: readonly string[], outFolder: string, joinSplit: boolean): Task[] {
  const group: Grouping = joinSplit ? groupInputs : (files) => files.map(fileInput);
  if (paths.includes(STANDARD_STREAM)) throw new Error('--out-dir takes files and folders, and no pipe');
  const realOut = statOrNothing(outFolder) ? [realpathSync(outFolder)] : [];
  const folders = paths.filter((path) => statOrNothing(path)?.isDirectory());
  const same = folders.find((folder) => realOut.includes(realpathSync(folder)));
  if (same)
    throw new Error(`--out-dir is ${same} itself, so the next run would upmix the outputs: name another folder`);

  const named = group([...new Set(paths)].filter((path) => !folders.includes(path)));
  const seen = new Set(realOut);
  const tasks = [
    ...named.map((input) => taskFor(input.paths.length > 1 ? input : inputAt(input.name, joinSplit), outFolder)),
    ...folders.flatMap((folder) => tasksIn(folder, outFolder, seen, group)),
  ];
  if (tasks.length === 0) throw new Error(`there are no audio files in ${paths.join(', ')}`);
  return tasks;
}
