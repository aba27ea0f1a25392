import { type Layout, STEREO } from '../../dsp-ts/layouts.ts';
import type { Hints } from '../../dsp-ts/offline/advice.ts';
import type { Progress } from '../../dsp-ts/offline/progress.ts';
import type { Recording } from '../../dsp-ts/offline/recording.ts';
import { Survey, type Trajectories } from '../../dsp-ts/offline/repair/survey.ts';
import type { Spec } from '../../dsp-ts/offline/specs/spec.ts';
import type { Job } from '../job.ts';
import type { ProgrammeTimes } from './programme-span.ts';

/** A file that is analysed. */
export interface AnalysedFile {
  readonly reader: Recording & { readonly path: string };
  readonly layout: Layout;
  /** The settings that it is meant to fold down by, if the user has given any. */
  readonly values?: Float64Array;
  /** The span to measure, unless that is all of it. */
  readonly times?: ProgrammeTimes;
  /** It may say how dialogue is measured. */
  readonly spec?: Spec;
  /** With these, the report advises a preset. */
  readonly hints?: Hints;
}

/** Only stereo has faults. */
export function survey(
  job: Job,
  { reader, layout }: AnalysedFile,
  ltRt: boolean,
  progress: Progress,
): Promise<Trajectories> | undefined {
  return layout === STEREO ? Survey.of(job.kernels, reader, progress, ltRt) : undefined;
}
