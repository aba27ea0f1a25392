// The files that the tuner measures.

import type { Progress } from '../../dsp-ts/offline/progress.ts';
import { mixed, type Recording } from '../../dsp-ts/offline/recording.ts';
import { isDualMono, midOf } from '../../dsp-ts/offline/tuner/dual-mono.ts';
import { type Profile, profileOf } from '../../dsp-ts/offline/tuner/reference.ts';
import { aboutAsync } from '../errors.ts';
import type { AudioFile, Reading } from '../formats/input/audio-file.ts';
import type { Job } from '../job.ts';
import { figure } from '../terminal/figures.ts';

const widthText = (channels: number): string => (channels === 1 ? 'it is mono' : `it has ${channels} channels`);

/** One channel, or two that are the same. */
export async function monoIn(job: Job, reader: AudioFile, progress: Progress): Promise<Recording> {
  const { kernels } = job;
  if (reader.channels === 1) return mixed(kernels, reader, [[1]]);
  if (reader.channels > 2) throw new Error(`${reader.path}: ${widthText(reader.channels)}, and tune takes mono`);
  if (await isDualMono(kernels, reader, progress)) return midOf(kernels, reader);
  throw new Error(`${reader.path}: its two channels differ, and tune takes mono; to copy its image, name it in --like`);
}

export async function openStereo(job: Job, path: string, reading?: Reading): Promise<AudioFile> {
  const reader = await job.open(path, reading);
  if (reader.channels !== 2) throw new Error(`${path}: ${widthText(reader.channels)}, and it must be stereo`);
  return reader;
}

/** Undefined for silence. */
export async function measureProfile(
  job: Job,
  stereo: AudioFile,
  { cleanSide = false }: { readonly cleanSide?: boolean },
  progress: Progress,
): Promise<Profile | undefined> {
  const profile = await aboutAsync(stereo.path, () => profileOf(job.kernels, stereo, cleanSide, progress));
  if (profile?.noisyCorrelation !== undefined) {
    const [heard, clean] = [profile.noisyCorrelation, profile.figures.correlation].map((value) => figure(value, 2));
    job.warnings.push(
      `${stereo.path} has hiss in L - R, so its correlation is taken as ${clean}, not ${heard}; --clean-side overrules that`,
    );
  }
  return profile;
}
