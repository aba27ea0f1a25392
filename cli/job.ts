import { Console } from 'node:console';
import type { Stats } from 'node:fs';
import { type Kernels, typescriptKernels } from '../dsp-ts/kernels/index.ts';
import { type Engine, type EnginePlan, typescriptEngine } from '../dsp-ts/offline/engines/engine.ts';
import type { AudioFile, Opener, Reading } from './formats/input/audio-file.ts';
import { statInput } from './formats/input/open.ts';
import { type Input, inputAt, openInput } from './formats/input/split-mono.ts';
import { type SampleCodec, typescriptCodec } from './formats/wav/samples.ts';
import { type Addon, fallbackWarning, loadAddon } from './native/addon.ts';
import { Blocks } from './platform/file-system/blocks.ts';
import { exists } from './platform/file-system/calls.ts';
import { Draft } from './platform/file-system/draft.ts';
import { changeBetween } from './platform/file-system/identity.ts';
import { STANDARD_STREAM } from './platform/file-system/names.ts';
import { destinationOf, type OutputFile, standardOutput } from './platform/file-system/output-file.ts';
import { onSignal } from './platform/signals.ts';
import { printJson, tell } from './terminal/messages.ts';
import { withoutProgress, withProgress } from './terminal/progress.ts';

/** What a command on audio files works with: the fastest code that there is, its files, its engines and its warnings. */
export class Job implements Opener {
  readonly warnings: string[] = [];
  readonly kernels: Kernels;
  readonly codec: SampleCodec;
  readonly integerKernels: Opener['integerKernels'];
  readonly blocks: Blocks;
  /** True once standard output carries a file. */
  pipesOut = false;
  /** A command shows a bar. */
  withProgress: typeof withProgress = withoutProgress;
  /** In a batch, it waits until the other jobs leave so many bytes free. */
  claimRoom = async (_folder: string, _bytes: number): Promise<void> => {};
  private readonly addon: Addon | undefined;
  /** Each as it was before it was opened. */
  private readonly inputs = new Map<string, Stats>();
  private readonly drafts: Draft[] = [];
  private readonly resources: { close(): unknown }[] = [];
  private close = (): Promise<void> => this.closeResources();

  constructor() {
    try {
      this.addon = loadAddon();
    } catch (error) {
      this.warnings.push(fallbackWarning(error));
    }
    this.kernels = this.addon?.kernelSets[this.addon.instructionSet] ?? typescriptKernels;
    this.codec = this.addon ?? typescriptCodec;
    this.integerKernels = this.addon?.integerKernels;
    this.blocks = new Blocks(this.addon?.findPages);
  }

  /** For a report. */
  get engineNames(): { engine: 'native' | 'typescript'; kernels: string } {
    const { addon } = this;
    return addon
      ? { engine: 'native', kernels: addon.instructionSet }
      : { engine: 'typescript', kernels: 'TypeScript' };
  }

  open(input: string | Input, reading?: Reading): Promise<AudioFile> {
    const found = typeof input === 'string' ? inputAt(input) : input;
    for (const path of found.paths) this.inputs.set(path, statInput(path));
    return openInput(this, found, reading);
  }

  /** It gets its name when the job has succeeded. After an error or a signal it is removed. */
  createDraft(path: string, force?: boolean): Draft {
    if (this.drafts.length === 0) this.close = onSignal(() => this.closeResources());
    const draft = this.keep(new Draft(path, () => destinationOf(path, [...this.inputs.values()], force), this.blocks));
    this.drafts.push(draft);
    return draft;
  }

  /** A draft, or standard output. */
  createFile(path: string, force?: boolean): OutputFile {
    if (path !== STANDARD_STREAM) return this.createDraft(path, force);
    destinationOf(path, [...this.inputs.values()]);
    this.pipesOut = true;
    return standardOutput();
  }

  createEngine(sampleRateHz: number, plan: EnginePlan): Engine {
    if (!this.addon) return typescriptEngine(sampleRateHz, plan);
    return this.keep(new this.addon.Engine(sampleRateHz, plan.layout.name, plan.values, plan.input.name));
  }

  keep<Resource extends { close(): unknown }>(resource: Resource): Resource {
    this.resources.push(resource);
    return resource;
  }

  /** Does the work, gives its files their names, closes all else, and adds the warnings to the report. */
  async run<Report>(work: (job: Job) => Promise<Report>): Promise<Report & { readonly warnings: readonly string[] }> {
    try {
      // An input that has changed is also the true cause of whatever else went wrong.
      const report = await work(this).finally(() => this.checkInputs());
      const destinations = this.drafts.map((draft) => draft.destination());
      for (const [i, draft] of this.drafts.entries()) draft.publish(destinations[i]);
      return { ...report, warnings: [...new Set(this.warnings)] };
    } finally {
      await this.close();
    }
  }

  /** A file that has only lost its name is still open, and was read whole. */
  private checkInputs(): void {
    for (const [path, before] of this.inputs) {
      const there = before.isFile() && (path === STANDARD_STREAM || exists(path));
      const change = there && changeBetween(before, statInput(path));
      if (change) throw new Error(`cannot read ${path}: ${change} while it was being read`);
    }
  }

  /** The newest first, so that a program lets go of a file before that is removed. One failure doesn't stop the rest. */
  private async closeResources(): Promise<void> {
    const errors: unknown[] = [];
    while (this.resources.length > 0) {
      try {
        await this.resources.pop()?.close();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }
}

/** Does a command's work, then gives its warnings and its report: as JSON, or through `print`. */
export async function runJob<Report extends object>(
  { json }: { readonly json?: boolean },
  work: (job: Job) => Promise<Report>,
  print: (report: Report) => void,
): Promise<void> {
  const job = Object.assign(new Job(), { withProgress });
  const report = await job.run(work);
  for (const warning of report.warnings) tell(`warning: ${warning}`);
  if (job.pipesOut) globalThis.console = new Console(process.stderr);
  if (json) printJson(report);
  else print(report);
}
