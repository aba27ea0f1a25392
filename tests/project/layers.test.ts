import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../bundle/project.ts';

/** What each file of a folder imports from the project, types too. */
function importsByFile(folder) {
  const files = readdirSync(`${ROOT}/${folder}`, { recursive: true }).filter((name) => /\.tsx?$/.test(name));
  expect(files).not.toEqual([]);
  return new Map(
    files.map((name) => {
      const imports = readFileSync(`${ROOT}/${folder}/${name}`, 'utf8').matchAll(/(?:from |import[ (])'(\.[^']+)'/g);
      return [posix.join(folder, name), [...imports].map(([, path]) => posix.join(folder, name, '..', path))];
    }),
  );
}

const importsOf = (folder) => [...importsByFile(folder).values()].flat();

/** Each import that leads back to a file on the way to it, with that way. */
function cyclesIn(imports) {
  const [cycles, done] = [[], new Set()];
  const visit = (file, way) => {
    if (way.includes(file)) cycles.push([...way.slice(way.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) for (const next of imports.get(file) ?? []) visit(next, [...way, file]);
    done.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return cycles;
}

test('the search finds a cycle, and takes two ways to one file for none', () => {
  const graph = (imports) => new Map(Object.entries(imports));
  expect(cyclesIn(graph({ a: ['b'], b: ['c'], c: ['b'] }))).toEqual(['b → c → b']);
  expect(cyclesIn(graph({ a: ['b', 'c'], b: ['d'], c: ['d'] }))).toEqual([]);
});

test('no import makes a cycle, through types either', () => {
  const folders = ['dsp-ts', 'ui-webview', 'bundle', 'cli', 'stream'];
  expect(cyclesIn(new Map(folders.flatMap((folder) => [...importsByFile(folder)])))).toEqual([]);
});

test.each([
  ['cli', /^stream\//],
  ['stream', /^(ui-webview|bundle)\//],
  ['cli/platform', /^cli\/(?!platform\/|errors\.ts)/],
  ['cli/terminal', /^cli\/(?!terminal\/|errors\.ts)/],
  ['cli/analysis', /^cli\/(bounce|commands)\//],
  ['cli/speakers', /^cli\/(analysis|bounce|commands)\//],
  ['cli/formats', /^cli\/(?!formats\/|platform\/|errors\.ts)|^dsp-ts\/(chain|settings|processor)/],
  ['cli/formats/metadata', /^cli\/formats\/(input|containers)\//],
  ['cli/formats/wav', /^cli\/formats\/(input|containers|metadata)\//],
])('%s imports nothing from the layers above it', (folder, above) => {
  expect(importsOf(folder).filter((path) => above.test(path))).toEqual([]);
});
