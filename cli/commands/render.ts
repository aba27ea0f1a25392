import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { writesLtRt } from '../../dsp-ts/lt-rt/matrixing.ts';
import { chosenSimulation } from '../../dsp-ts/routing.ts';
import { SPEC_FAILED } from '../analysis/verdict-text.ts';
import { fingerprintOf } from '../bounce/batch/fingerprint.ts';
import { runBatch } from '../bounce/batch/run.ts';
import { findTasks, statOrNothing } from '../bounce/batch/tasks.ts';
import { goalsOf, LOUDNESS_RANGE, soundOptionsOf } from '../bounce/goals.ts';
import type { BounceOptions } from '../bounce/options.ts';
import { checkForDolby } from '../bounce/output/adm-profiles.ts';
import { type BounceReport, printBounce, type Skipped } from '../bounce/report.ts';
import { bounceToFiles, checkFormat } from '../bounce/to-files.ts';
import { about, causeOf } from '../errors.ts';
import { groupInputs, type Input, inputAt } from '../formats/input/split-mono.ts';
import { OUTPUT_RATES } from '../formats/limits.ts';
import { type Job, runJob } from '../job.ts';
import { makeFolder } from '../platform/file-system/calls.ts';
import { STANDARD_STREAM } from '../platform/file-system/names.ts';
import { readAssignments } from '../presets/settings.ts';
import { printJson } from '../terminal/messages.ts';
import { readNumber } from '../terminal/typed-numbers.ts';

type Passed = 'timeline' | 'order' | 'sourceOrder' | 'split' | 'adm' | 'tail' | 'allowClipping' | 'metadata' | 'force';

export interface RenderOptions
  extends Pick<BounceOptions, Passed | 'stems' | 'loop' | 'programme' | 'bitDepth' | 'codec' | 'admProfile'> {
  readonly layout: string;
  readonly source?: string;
  readonly track?: readonly number[];
  readonly preset: string;
  readonly set?: readonly string[];
  readonly sampleRate?: string;
  readonly matchLoudness?: boolean;
  readonly loudness?: string;
  readonly truePeak?: string;
  readonly spec?: string;
  readonly outDir?: string;
  readonly format?: string;
  readonly gapless?: boolean;
  readonly jobs?: string;
  readonly json?: boolean;
}

const JOBS = { min: 1, max: 256, unit: '' };

function readRate(typed: string): number {
  // 44.1k is a hair off as a float.
  const rate = Number(readNumber('--sample-rate', OUTPUT_RATES, typed).toFixed(6));
  if (!Number.isInteger(rate))
    throw new Error(`--sample-rate takes a whole number of Hz, not ${JSON.stringify(typed)}`);
  return rate;
}

function bounceOptionsOf(options: RenderOptions): BounceOptions {
  const sound = soundOptionsOf(options.layout, options.preset, readAssignments(options.set ?? []));
  const { settings } = sound;
  const given = options.loudness === undefined ? undefined : readNumber('--loudness', LOUDNESS_RANGE, options.loudness);
  const adm = options.adm || options.admProfile !== undefined;
  if (adm && (chosenSimulation(settings) || writesLtRt(settings)))
    throw new Error("--adm describes speakers, and a monitor's output has none");
  const goals = goalsOf(settings, options);
  const read: BounceOptions = {
    ...options,
    ...sound,
    ...goals,
    spec: goals.spec,
    printed: !options.json,
    adm,
    tracks: options.track,
    source: options.source === undefined ? undefined : findLayout(options.source),
    sampleRateHz: options.sampleRate === undefined ? undefined : readRate(options.sampleRate),
    loudness: options.matchLoudness ? 'input' : given,
  };
  if (read.admProfile === 'dolby') checkForDolby(read);
  return read;
}

/** One file, or the parts of one split mix. Its L file stands for them all, unless the source is said to be mono. */
function oneInput(paths: readonly string[], { source }: RenderOptions): Input {
  if (paths.length === 0) throw new Error("missing required argument 'out'; or name a folder for it in --out-dir");
  const folder = paths.find((path) => statOrNothing(path)?.isDirectory());
  if (folder) throw new Error(`cannot read ${folder}: it is a folder; --out-dir renders the files in it`);
  if (paths.length === 1) return inputAt(paths[0], source !== 'mono');
  const [input, other] = groupInputs(paths);
  if (other) throw new Error('too many arguments: several inputs need --out-dir, unless they are one split mix');
  return input;
}

async function renderOne(paths: readonly string[], options: RenderOptions): Promise<void> {
  const common = bounceOptionsOf(options);
  if (options.gapless) throw new Error('--gapless writes a file for each track: name a folder for them in --out-dir');
  if (options.format) throw new Error("--format is for --out-dir; one output's name gives its format");
  const [input, output] = [oneInput(paths.slice(0, -1), options), paths[paths.length - 1]];
  const several = options.split ? '--split' : options.stems && '--stems';
  if (several && output === STANDARD_STREAM) throw new Error(`${several} writes several files, which a pipe is not`);
  const track = { input, output, fingerprint: fingerprintOf(input, { ...common, output }) };
  const work = async (job: Job): Promise<BounceReport | Skipped> => {
    const [report] = await bounceToFiles(job, [track], common);
    if (report.spec?.pass === false) process.exitCode = SPEC_FAILED;
    return report;
  };
  await runJob(options, work, printBounce);
}

async function renderMany(paths: readonly string[], folder: string, options: RenderOptions): Promise<void> {
  const common = bounceOptionsOf(options);
  const jobs = options.jobs === undefined ? availableParallelism() : readNumber('--jobs', JOBS, options.jobs);
  const { format = 'wav', gapless, json } = options;
  if (format !== 'keep') await checkFormat({ ...common, output: join(folder, `*.${format}`) });
  const { tasks, left } = await findTasks(paths, folder, options.source !== 'mono', format);
  about(`cannot write ${folder}`, () => makeFolder(folder));
  await runBatch(tasks, left, common, { jobs: Math.floor(jobs), gapless, json });
}

export async function render(paths: readonly string[], options: RenderOptions): Promise<void> {
  const { outDir, json } = options;
  if (outDir !== undefined) return renderMany(paths, outDir, options);
  try {
    await renderOne(paths, options);
  } catch (error) {
    const output = paths.at(-1);
    if (json && output !== STANDARD_STREAM)
      printJson({ status: 'failed', input: paths[0], output, error: causeOf(error) });
    throw error;
  }
}
