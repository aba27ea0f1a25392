// A `*.embedded.ts` module holds constant data. For QuickJS it runs as the script is bundled, and its typed arrays go
// into the binary. Every runtime of a process then reads that one copy, through the global `embeddedData`.

import { pathToFileURL } from 'node:url';
import type { Plugin } from 'esbuild';

/** Arrays start on a cache line. */
const ALIGNMENT = 64;

function* arraysIn(value: unknown): Generator<Float32Array | Int32Array> {
  if (value instanceof Float32Array || value instanceof Int32Array) yield value;
  else if (typeof value === 'object' && value) for (const each of Object.values(value)) yield* arraysIn(each);
}

/** The source of a value made of records, numbers and arrays. */
function sourceOf(value: unknown, offsets: Map<unknown, number>): string {
  if (typeof value === 'number') return String(value);
  if (value instanceof Float32Array || value instanceof Int32Array) {
    return `new ${value.constructor.name}(embeddedData, ${offsets.get(value)}, ${value.length})`;
  }
  if (value?.constructor !== Object) throw new Error(`an embedded module can't export ${value}`);
  const fields = Object.entries(value).map(([key, each]) => `${JSON.stringify(key)}: ${sourceOf(each, offsets)}`);
  return `{${fields.join(', ')}}`;
}

/** The data of these modules, and a plugin that puts views of it in their place. */
export async function embedData(paths: readonly string[]): Promise<{ data: Buffer; plugin: Plugin }> {
  const modules = new Map<string, object>();
  for (const path of paths) modules.set(path, await import(pathToFileURL(path).href));
  const offsets = new Map<unknown, number>();
  let data = Buffer.alloc(0);
  for (const array of arraysIn([...modules.values()])) {
    offsets.set(array, data.length);
    const padded = data.length + Math.ceil(array.byteLength / ALIGNMENT) * ALIGNMENT;
    data = Buffer.concat([data, new Uint8Array(array.buffer, array.byteOffset, array.byteLength)], padded);
  }
  const exportsOf = (path: string): string[] =>
    Object.entries(modules.get(path) ?? {}).map(
      ([name, value]) => `export const ${name} = ${sourceOf(value, offsets)};`,
    );
  const plugin: Plugin = {
    name: 'embedded-data',
    setup: (build) =>
      build.onLoad({ filter: /\.embedded\.ts$/ }, ({ path }) => ({ contents: exportsOf(path).join('\n') })),
  };
  return { data, plugin };
}
