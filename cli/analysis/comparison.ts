// A file against the source that it was upmixed from.

import { STEREO } from '../../dsp-ts/layouts.ts';
import { takesLtRt } from '../../dsp-ts/lt-rt/matrixing.ts';
import { type LtRt, ltRtOf } from '../../dsp-ts/offline/plan/lt-rt.ts';
import { type Progress, stagesOf } from '../../dsp-ts/offline/progress.ts';
import type { Matrix, Recording } from '../../dsp-ts/offline/recording.ts';
import { type Findings, findingsIn } from '../../dsp-ts/offline/repair/findings.ts';
import { isHealthy, repaired } from '../../dsp-ts/offline/repair/repaired.ts';
import type { Trajectories } from '../../dsp-ts/offline/repair/survey.ts';
import type { Figure } from '../../dsp-ts/offline/report/figures.ts';
import { rounded } from '../../dsp-ts/offline/report/figures.ts';
import { foldDownMatrix } from '../../dsp-ts/offline/report/fold-down-matrix.ts';
import {
  foldLevelsOf,
  type LevelledNull,
  nullAtLevels,
  unusualLevels,
} from '../../dsp-ts/offline/report/levelled-null.ts';
import { measureLoudness } from '../../dsp-ts/offline/report/levels.ts';
import type { LoudnessMeter } from '../../dsp-ts/offline/report/loudness-meter.ts';
import { findDecoding, nullAsLtRt } from '../../dsp-ts/offline/report/lt-rt-null.ts';
import type { Settings } from '../../dsp-ts/settings/values.ts';
import type { Job } from '../job.ts';
import { type AnalysedFile, survey } from './subject.ts';

export interface Comparison extends Partial<Findings> {
  readonly source: string;
  readonly layout: string;
  readonly integratedLufs: Figure;
  readonly loudnessChangeLu: Figure;
  readonly foldDownNullDb: Figure;
  readonly foldDownGainDb: Figure;
  readonly lagFrames: Figure;
  /** The `fold-` parameters that those figures are for. */
  readonly foldDownLevels?: Settings;
  /** In their place, if the file was decoded from Lt/Rt: the encoding that those figures are for. */
  readonly reEncoded?: LtRt;
  /** Only if the fold-down is nearer to the repaired source. The other figures are then against that. */
  readonly unrepairedNullDb?: Figure;
}

interface Compared {
  readonly against: Comparison;
  /** Of the source. */
  readonly original: LoudnessMeter;
  /** The settings that the file folds back by, if nobody gave them and they aren't the defaults. */
  readonly foundLevels?: Float64Array;
}

/** The settings that decoded the source to the file, if it was Lt/Rt. */
async function decodingOf(job: Job, file: AnalysedFile, source: AnalysedFile): Promise<Float64Array | undefined> {
  if (source.layout !== STEREO) return undefined;
  if (file.values) return takesLtRt(file.values) ? file.values : undefined;
  return findDecoding(job.kernels, file, source.reader);
}

function warningsOf(result: LevelledNull, file: AnalysedFile, source: AnalysedFile): string[] {
  const warnings: string[] = [];
  const { lagFrames, inverted } = result;
  const count = (frames: number): string => `${Math.abs(frames)} ${Math.abs(frames) === 1 ? 'frame' : 'frames'}`;
  const extra = file.reader.frames - source.reader.frames;
  if (extra !== 0) warnings.push(`the file is ${count(extra)} ${extra > 0 ? 'longer' : 'shorter'} than its source`);
  if (lagFrames !== 0) {
    warnings.push(`the file is ${count(lagFrames)} ${lagFrames > 0 ? 'late' : 'early'}; the null allows for that`);
  }
  if (inverted && result.nullDb < 0) warnings.push('the fold-down has the opposite polarity to the source');
  const found = file.values ? [] : unusualLevels(foldLevelsOf(result.values));
  if (found.length > 0) {
    warnings.push(`the file folds back with ${found.join(', ')}, not at -3 dB; the null allows for that`);
  }
  return warnings;
}

/** A source with these `faults` is tried as it is, and as `repair` makes it. */
async function nullAgainst(
  job: Job,
  file: AnalysedFile,
  source: AnalysedFile,
  faults: Trajectories | undefined,
  decoding: Float64Array | undefined,
  progress: Progress,
): Promise<(LevelledNull & { unrepairedDb?: number }) | undefined> {
  const [upmix, original] = [file.reader, source.reader];
  const matrix = foldDownMatrix(source.layout, file.layout);
  if (!matrix || upmix.sampleRateHz !== original.sampleRateHz) {
    const cause = matrix
      ? `the source is at ${original.sampleRateHz} Hz and the file at ${upmix.sampleRateHz}`
      : `${file.layout.name} has no fold-down to ${source.layout.name}`;
    job.warnings.push(`${cause}, so only their loudness is compared`);
    return undefined;
  }
  const corrected = faults && !isHealthy(faults) ? repaired(job.kernels, original, faults) : undefined;
  const [first, second] = stagesOf(progress, 1, corrected ? 1 : 0);
  const matrixAt = (values: Float64Array): Matrix => foldDownMatrix(source.layout, file.layout, values) ?? matrix;
  const nullOf = (recording: Recording, stage: Progress): Promise<LevelledNull> =>
    decoding
      ? nullAsLtRt(job.kernels, file, recording, decoding, stage)
      : nullAtLevels(job.kernels, upmix, recording, matrixAt, file.values, stage);
  const asItIs = await nullOf(original, first);
  const asRepaired = corrected && (await nullOf(corrected, second));
  // With inverted polarity, the source as it is may have no part in the fold-down, and so no null.
  const wasRepaired = asRepaired && !Number.isNaN(asRepaired.nullDb) && !(asItIs.nullDb <= asRepaired.nullDb);
  const result = wasRepaired ? { ...asRepaired, unrepairedDb: asItIs.nullDb } : asItIs;
  job.warnings.push(...warningsOf(result, file, source));
  return result;
}

export async function compare(
  job: Job,
  file: AnalysedFile,
  fileLufs: number,
  source: AnalysedFile,
  progress: Progress,
): Promise<Compared> {
  const [ofSource, ofSourceFaults, ofNull] = stagesOf(progress, 1, 1, 4);
  const original = await measureLoudness(job.kernels, source.reader, source.layout, ofSource);
  const decoding = await decodingOf(job, file, source);
  const sourceFaults = await survey(job, source, decoding !== undefined, ofSourceFaults);
  const nulled = await nullAgainst(job, file, source, sourceFaults, decoding, ofNull);
  const against: Comparison = {
    source: source.reader.path,
    layout: source.layout.name,
    integratedLufs: rounded(original.integrated),
    loudnessChangeLu: rounded(fileLufs - original.integrated),
    foldDownNullDb: rounded(nulled?.nullDb ?? Number.NaN, 1),
    foldDownGainDb: rounded(nulled?.gainDb ?? Number.NaN),
    lagFrames: nulled?.lagFrames ?? null,
    ...(nulled && (decoding ? { reEncoded: ltRtOf(decoding) } : { foldDownLevels: foldLevelsOf(nulled.values) })),
    ...(sourceFaults && findingsIn(sourceFaults, source.reader, file.times?.fromSeconds)),
    ...(nulled?.unrepairedDb !== undefined && { unrepairedNullDb: rounded(nulled.unrepairedDb, 1) }),
  };
  const found = nulled && !file.values && unusualLevels(foldLevelsOf(nulled.values)).length > 0;
  return { against, original, foundLevels: found ? nulled.values : undefined };
}
