// Drives a built plugin through tests/hosts.

import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';
import { findLayout, POSITIONS } from '../../dsp-ts/layouts.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import type { Change } from './automation.ts';
import type { WhenDone } from './clean-up.ts';
import { floatsOf, temporaryFolder } from './files.ts';
import type { HostSystem } from './host-systems.ts';
import { LINUX, SYSTEM } from './host-systems.ts';
import { cut, joined, padded, RATE } from './signals.ts';

type Format = 'clap' | 'vst3';

export const FORMATS: readonly Format[] = ['clap', 'vst3'];

/** Sizes from the smallest to the largest that a host may use, no two neighbours alike. */
export const RESTLESS_BLOCKS = [1, 64, 1023, 2, 16384, 1025, 7, 1024, 4097, 333];

export const HOSTS = join(LINUX.folder, 'tests', 'hosts');

export function pluginBinary(format: Format, faulty = false, system = SYSTEM): string {
  const [folder, name] = faulty ? [join(system.folder, 'tests', 'hosts'), 'Faulty'] : [system.folder, 'Upstage'];
  if (format === 'clap') return join(folder, `${name}.clap`);
  const contents = join(folder, `${name}.vst3`, 'Contents');
  const [inner] = readdirSync(contents).filter((entry) => entry !== 'Resources');
  return join(contents, inner, name + system.vst3Suffix);
}

/**
 * How a VST3 host behaves. Without a `name` it gives a plugin no context. `runLoop` says whose context has one, the
 * 'plugin' or the 'factory'. With `forwards`, what the processor sends reaches the controller. With `confirmsSize`,
 * it calls `onSize` when the editor has asked for a size.
 */
const USUAL_HABITS = { name: '', runLoop: '', forwards: true, confirmsSize: true };

const positionsOf = (format: Format, layout: string): unknown[] =>
  findLayout(layout).arrangements[0].map((at) => POSITIONS[at][format]);

interface HostOptions {
  readonly faulty?: boolean;
  readonly env?: NodeJS.ProcessEnv;
  readonly habits?: Partial<typeof USUAL_HABITS>;
  readonly system?: HostSystem;
  readonly binary?: string;
  readonly whenDone?: WhenDone;
}

type Playing = { readonly changes?: readonly Change[] } & Readonly<Record<string, unknown>>;
type Listed = readonly { readonly id: number; readonly name: string; readonly value: number }[];
type Edit<Id> = readonly [step: string, id: Id, value: number];

function entryOf(listed: Listed, fits: (entry: Listed[number]) => boolean): Listed[number] {
  const entry = listed.find(fits);
  if (!entry) throw new Error('the plugin lacks a parameter of the table');
  return entry;
}

export class Host {
  /** What the plugin has told the host, and what it has written to standard error. */
  notices: string[] = [];
  errorOutput = '';
  /** The editor's gestures. */
  edits: Edit<string | undefined>[] = [];
  instance = 0;
  /** The host's number for each parameter. */
  ids: Record<string, number> = {};
  /** Known once it is active. */
  declare latency: number;
  private frames = 0;

  readonly system: HostSystem;
  readonly format: Format;
  readonly child: ChildProcessWithoutNullStreams;
  private readonly habits: typeof USUAL_HABITS;
  private readonly file: string;
  private readonly closed: Promise<unknown[]>;
  private readonly replies: AsyncIterator<string>;

  constructor(
    format: Format,
    {
      faulty,
      env,
      habits,
      system = SYSTEM,
      binary = pluginBinary(format, faulty, system),
      whenDone = onTestFinished,
    }: HostOptions,
  ) {
    this.system = system;
    this.format = format;
    this.habits = { ...USUAL_HABITS, ...habits };
    this.file = join(temporaryFolder(whenDone), 'exchange');
    this.child = system.startHost([format, system.pathOf(binary)], env);
    // If the host has ended, `ask` or `close` says why.
    this.child.stdin.on('error', () => {});
    this.child.stderr.on('data', (text) => {
      this.errorOutput += text;
    });
    this.closed = once(this.child, 'close');
    this.replies = createInterface(this.child.stdout)[Symbol.asyncIterator]();
    whenDone(() => this.close());
  }

  async close(): Promise<void> {
    this.child.stdin.end();
    expect(await this.closed, this.errorOutput).toEqual(this.child.killed ? [null, 'SIGKILL'] : [0, null]);
  }

  async crash(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.closed;
  }

  /** All that the plugin has said to the user, in either format's way. */
  reports(): string {
    return `${this.errorOutput}\n${this.notices.join('\n')}`;
  }

  /** Like `expect`, but it keeps collecting notices and edits until `read` passes. */
  until(read: () => unknown): ReturnType<typeof expect.poll> {
    return expect.poll(() => this.ask('timers').then(read), { timeout: 30_000 });
  }

  /** Gives the id of the host's window. With a `scale` of null, the host tells none. */
  openEditor({ scale = 1, left = 0 }: { scale?: number | null; left?: number } = {}): Promise<number> {
    return this.ask('openEditor', { scale, left });
  }

  async ask<Result>(action: string, details: object = {}): Promise<Result> {
    this.child.stdin.write(`${JSON.stringify({ action, instance: this.instance, ...details })}\n`);
    const { value, done } = await this.replies.next();
    if (done) throw new Error(`the host ended during ${action}: ${await this.closed} ${this.errorOutput}`);
    const { result, notices, edits }: { result: Result; notices: string[]; edits: Edit<number>[] } = JSON.parse(value);
    this.notices.push(...notices);
    const idOf = (number: number): string | undefined => Object.keys(this.ids).find((id) => this.ids[id] === number);
    this.edits.push(...edits.map(([step, number, plain]) => [step, idOf(number), plain] as const));
    return result;
  }

  /** Another plugin in the same host. Ask only one of them at a time. */
  async sibling(name: string): Promise<Host> {
    const other = Object.assign(Object.create(this), { instance: this.instance + 1, notices: [], edits: [] });
    await other.create(name);
    return other;
  }

  async create(name: string): Promise<void> {
    const index = (await this.ask<{ name: string }[]>('list')).findIndex((plugin) => plugin.name === name);
    await this.ask('create', { index, habits: this.habits });
    const listed = await this.ask<Listed>('parameters');
    this.ids = Object.fromEntries(PARAMETERS.map(({ id, name }) => [id, entryOf(listed, (p) => p.name === name).id]));
  }

  setLayouts(input: string, output: string): Promise<boolean> {
    return this.ask('setBuses', { input: positionsOf(this.format, input), output: positionsOf(this.format, output) });
  }

  async activate(rate = RATE): Promise<void> {
    expect(await this.ask('activate', { rate })).toBe(true);
    Object.assign(this, await this.ask('timing'));
  }

  async set(values: Readonly<Record<string, number>>): Promise<void> {
    for (const [id, value] of Object.entries(values)) await this.ask('set', { id: this.ids[id], value });
  }

  /** The host's view of each parameter in the table. */
  async values(): Promise<Record<string, number>> {
    const listed = await this.ask<Listed>('parameters');
    return Object.fromEntries(
      Object.entries(this.ids).map(([id, n]) => [id, entryOf(listed, (p) => p.id === n).value]),
    );
  }

  save(chunkBytes = 2 ** 20): Promise<string> {
    return this.ask('save', { chunkBytes });
  }

  load(bytes: string | Uint8Array, chunkBytes = 2 ** 20, { onWorker = false } = {}): Promise<boolean> {
    writeFileSync(this.file, bytes);
    return this.ask('load', { file: this.system.pathOf(this.file), chunkBytes, onWorker });
  }

  /**
   * Starts the audio thread, and leaves the main thread free for other requests. `changes` are in order of time. With 0
   * `loops`, the input repeats until `finish`. `paceHz` plays in real time at that rate, and `awake` does so without
   * sleeping. `timed` notes how long each block took, and `flagged` which outputs it called silent. A VST3 gets each
   * change as a jump, or with `points` as the end of a line. `transport` lists where that changes: from `frame` on it
   * is at `seconds`, `playing` unless that is false, and in a loop if it has a `loopStart`.
   */
  async start(input: readonly Float32Array[], { changes = [], ...options }: Playing = {}): Promise<void> {
    this.frames = input[0].length;
    writeFileSync(this.file, joined(input));
    await this.ask('start', {
      ...{ blocks: [512], loops: 1, paceHz: 0, timed: false, inPlace: false, resetFirst: false, changeThreads: false },
      ...{ points: false, flagged: false, awake: false, transport: [] },
      ...options,
      file: this.system.pathOf(this.file),
      frames: this.frames,
      changes: changes.map(([frame, id, value]) => [frame, this.ids[id], value]),
    });
  }

  /** Gives the last loop's output. Leaves the count of heap calls in `heapCalls`, and the times in `cost`. */
  async finish(): Promise<Float32Array[]> {
    const { channels, heapCalls, ...cost } = await this.ask<{ channels: number; heapCalls: number }>('finish');
    Object.assign(this, { heapCalls, cost });
    const samples = floatsOf(readFileSync(this.file));
    return Array.from({ length: channels }, (_, i) => samples.slice(i * this.frames, (i + 1) * this.frames));
  }

  async play(input: readonly Float32Array[], options: Playing = {}): Promise<Float32Array[]> {
    await this.start(input, options);
    return this.finish();
  }

  /** The same, with the reported latency taken out as a host would. */
  async playAligned(input: readonly Float32Array[], options: Playing = {}): Promise<Float32Array[]> {
    return cut(await this.play(padded(input, 0, this.latency), options), this.latency);
  }
}

export async function openPlugin(format: Format, name = 'Upstage 5.1', options: HostOptions = {}): Promise<Host> {
  const host = new Host(format, options);
  await host.create(name);
  return host;
}
