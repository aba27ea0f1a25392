// The delivery report of one file.

import { SOURCES } from '../../dsp-ts/connections.ts';
import { STEREO } from '../../dsp-ts/layouts.ts';
import { takesLtRt } from '../../dsp-ts/lt-rt/matrixing.ts';
import { Adviser } from '../../dsp-ts/offline/advice.ts';
import { type Progress, stagesOf } from '../../dsp-ts/offline/progress.ts';
import { mixed } from '../../dsp-ts/offline/recording.ts';
import { type Findings, findingsIn } from '../../dsp-ts/offline/repair/findings.ts';
import { Survey } from '../../dsp-ts/offline/repair/survey.ts';
import { stereoFoldDown } from '../../dsp-ts/offline/report/delivery-meter.ts';
import { type Figure, type LoudnessFigures, loudnessFigures, rounded } from '../../dsp-ts/offline/report/figures.ts';
import { measureLevels, measureLoudness } from '../../dsp-ts/offline/report/levels.ts';
import { excerptOf } from '../../dsp-ts/offline/span.ts';
import type { Verdict } from '../../dsp-ts/offline/specs/verdict.ts';
import type { Job } from '../job.ts';
import { type Comparison, compare } from './comparison.ts';
import { type ProgrammeTimes, spanOf } from './programme-span.ts';
import type { AnalysedFile } from './subject.ts';

export interface Report extends LoudnessFigures, Partial<Findings> {
  readonly file: string;
  readonly layout: string;
  readonly sampleRateHz: number;
  readonly frames: number;
  /** All other figures are then of this span. */
  readonly programme?: ProgrammeTimes;
  readonly speakers: readonly { name: string; rmsDb: Figure; peakDb: Figure; truePeakDb: Figure }[];
  readonly pairs: readonly { name: string; correlation: Figure }[];
  /** What `render --preset auto` would choose, and why. Only for a layout that can be upmixed. */
  readonly preset?: string;
  readonly reason?: string;
  readonly against?: Comparison;
  readonly spec?: Verdict;
}

/** Short-term loudness as [seconds, LUFS]. */
export type LoudnessCurve = readonly (readonly [number, number])[];

export interface FileAnalysis {
  readonly report: Report;
  readonly timeline: LoudnessCurve;
  readonly sourceTimeline?: LoudnessCurve;
}

export async function analyseFile(
  job: Job,
  whole: AnalysedFile,
  wholeSource: AnalysedFile | undefined,
  progress: Progress,
): Promise<FileAnalysis> {
  const { layout, values, times, spec, hints } = whole;
  const cut = (it: AnalysedFile): AnalysedFile => ({ ...it, reader: excerptOf(it.reader, spanOf(times, it.reader)) });
  const [file, source] = [cut(whole), wholeSource && cut(wholeSource)];
  const { reader } = file;
  const [ofFile, ofComparison, ofFoldDown] = stagesOf(progress, 8, source ? 6 : 0, source ? 1 : 0);
  const survey = layout === STEREO ? new Survey(job.kernels, reader, !!values && takesLtRt(values)) : undefined;
  const levels = await measureLevels(job.kernels, reader, layout, ofFile, values, survey);
  const { meter, speakers, pairs, faultySamples } = levels;
  const { loudness } = meter;
  if (faultySamples > 0) {
    job.warnings.push(
      `${reader.path} has samples that are no audio, such as NaN: ${faultySamples}. They count as silence`,
    );
  }
  const talk = times ? undefined : loudness.programme.dialogue.share;
  const advice = hints && SOURCES.includes(layout) && Adviser.on(job.kernels, whole.reader, layout, hints, talk);
  const report: Report = {
    file: reader.path,
    layout: layout.name,
    sampleRateHz: reader.sampleRateHz,
    frames: whole.reader.frames,
    ...(times && { programme: times }),
    ...loudnessFigures(meter, spec),
    speakers: speakers.map(({ speaker, rmsDb, peakDb, truePeakDb }) => ({
      name: speaker,
      rmsDb: rounded(rmsDb),
      peakDb: rounded(peakDb),
      truePeakDb: rounded(truePeakDb),
    })),
    pairs: pairs.map(({ pair, correlation }) => ({ name: pair, correlation: rounded(correlation, 3) })),
    ...(survey && findingsIn(survey.trajectories(), reader, times?.fromSeconds)),
    ...(advice && { preset: advice.preset, reason: advice.reason }),
  };
  if (!source) return { report, timeline: loudness.timeline };

  const { against, original, foundLevels } = await compare(job, file, loudness.integrated, source, ofComparison);
  const matrix = foundLevels && stereoFoldDown(layout, foundLevels);
  const folded = matrix && (await measureLoudness(job.kernels, mixed(job.kernels, reader, matrix), STEREO, ofFoldDown));
  const foldDownLufs = folded ? rounded(folded.integrated) : report.foldDownLufs;
  return {
    report: { ...report, foldDownLufs, against },
    timeline: loudness.timeline,
    sourceTimeline: original.timeline,
  };
}
