import { type Progress, stagesOf } from '../../dsp-ts/offline/progress.ts';
import type { Recording } from '../../dsp-ts/offline/recording.ts';
import { measureLoudness } from '../../dsp-ts/offline/report/levels.ts';
import { LoudnessMeter } from '../../dsp-ts/offline/report/loudness-meter.ts';
import type { Job } from '../job.ts';
import type { ProgrammePlan } from './plan.ts';
import type { Play } from './player.ts';

/** In LUFS, or that of the input. */
export type LoudnessGoal = number | 'input';

export interface LoudnessGain {
  readonly lufs: number;
  readonly gainDb: number;
}

interface Rehearsal {
  readonly input: Recording;
  readonly plan: ProgrammePlan;
  readonly play: Play;
}

/** Plays the bounce once without writing it. Undefined, with a warning, if there is nothing to measure. */
export async function findLoudnessGain(
  job: Job,
  { input, plan, play }: Rehearsal,
  goal: LoudnessGoal,
  progress: Progress,
): Promise<LoudnessGain | undefined> {
  const [ofInput, ofOutput] = stagesOf(progress, 1, 4);
  const lufs = goal === 'input' ? (await measureLoudness(job.kernels, input, plan.whole, ofInput)).integrated : goal;
  const meter = new LoudnessMeter(job.kernels, input.sampleRateHz, plan.written);
  await play(ofOutput, (chunk) => meter.take(chunk));
  meter.finish();
  if (lufs > -Infinity && meter.integrated > -Infinity) return { lufs, gainDb: meter.gainTo(lufs) };
  const silent = lufs > -Infinity ? 'output' : 'input';
  job.warnings.push(`the ${silent} is too quiet to have a loudness (below -70 LUFS), so no gain was applied`);
  return undefined;
}
