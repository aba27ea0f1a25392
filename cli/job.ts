import { checkSampleRate } from '../dsp-ts/blocks/sanitise.ts';
import { type Kernels, typescriptKernels } from '../dsp-ts/kernels/index.ts';
import { type Addon, loadAddon } from './addon.ts';
import { type Engine, type EngineSetup, nativeEngine, typescriptEngine } from './engines.ts';
import { about, causeOf, printJson, tell } from './messages.ts';
import { WavReader } from './wav/reader.ts';
import { type SampleCodec, typescriptCodec } from './wav/samples.ts';

/** What a command on audio files works with: the fastest code that there is, its open files and its warnings. */
export class Job {
  readonly warnings: string[] = [];
  readonly kernels: Kernels;
  readonly codec: SampleCodec;
  private readonly addon: Addon | undefined;
  private readonly readers: WavReader[] = [];

  constructor() {
    try {
      this.addon = loadAddon();
    } catch (error) {
      this.warnings.push(`${causeOf(error)}, so the slower TypeScript kernels were used; \`npm run build\` makes one`);
    }
    this.kernels = this.addon?.kernelSets[this.addon.instructionSet] ?? typescriptKernels;
    this.codec = this.addon ?? typescriptCodec;
  }

  /** The files that it reads. No output may replace them. */
  get inputs(): string[] {
    return this.readers.map(({ path }) => path);
  }

  /** For a report. */
  get engineNames(): { engine: 'native' | 'typescript'; kernels: string } {
    const { addon } = this;
    return addon
      ? { engine: 'native', kernels: addon.instructionSet }
      : { engine: 'typescript', kernels: 'TypeScript' };
  }

  open(path: string): WavReader {
    const reader = new WavReader(path, this.codec);
    this.readers.push(reader);
    const { sampleRateHz, frames, missingFrames } = reader.contents;
    about(path, () => checkSampleRate(sampleRateHz));
    if (missingFrames > 0) {
      this.warnings.push(`${path} is cut short: it holds ${frames} of ${frames + missingFrames} frames`);
    }
    return reader;
  }

  createEngine(setup: EngineSetup): Engine {
    return this.addon ? nativeEngine(this.addon, setup) : typescriptEngine(setup);
  }

  close(): void {
    for (const reader of this.readers) reader.close();
  }
}

/** Does the work, then gives its warnings and its report: as JSON, or through `print`. */
export async function runJob<Report extends object>(
  { json }: { readonly json?: boolean },
  work: (job: Job) => Promise<Report>,
  print: (report: Report) => void,
): Promise<void> {
  const job = new Job();
  const report = await work(job).finally(() => job.close());
  for (const warning of job.warnings) tell(`warning: ${warning}`);
  if (json) printJson({ ...report, warnings: job.warnings });
  else print(report);
}
