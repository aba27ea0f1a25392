// The fourth step of a bounce: one gain for the loudness, the limiter for the true peak, and headroom for integers.

import { dbFromGain, gainFromDb } from '../../dsp-ts/blocks/units.ts';
import { GainSearch, MOST_ROUNDS } from '../../dsp-ts/offline/gain-search.ts';
import { Limiting } from '../../dsp-ts/offline/limiting.ts';
import { type Progress, stagesOf } from '../../dsp-ts/offline/progress.ts';
import { stereoFoldDown } from '../../dsp-ts/offline/report/delivery-meter.ts';
import { applyGain } from '../../dsp-ts/offline/span.ts';
import { type Aim, aimOf } from '../../dsp-ts/offline/specs/aim.ts';
import { ENCODINGS, isDithered, stepOf } from '../formats/wav/samples.ts';
import type { Job } from '../job.ts';
import { type MasterOptions, needsHeadroom } from './options.ts';
import { type Chunks, type Measurement, measure, type Sound } from './sound.ts';

/** It leaves room for the peaks between samples, and for a lossy codec. */
const HEADPHONE_PEAK_DB = -1;

type Goals = MasterOptions & { readonly loudness?: number };

interface Level {
  readonly gainDb: number;
  /** That of the limiter after the gain. Undefined if none is needed. */
  readonly ceilingDb?: number;
  /** Undefined if there is no loudness to reach, or none to measure. */
  readonly aim?: Aim;
  /** Of the limiter's output, or else of the sound before the gain. */
  readonly measurement?: Measurement;
}

export interface Gains extends Level {
  /** What is taken off last, so that no integer clips: zero or less. */
  readonly headroomGainDb: number;
  /** The same outside the programme, where it is the only gain. */
  readonly outsideGainDb: number;
}

/** The gain that is still to come after the measurement. The limiter has applied its own. */
export const unmeasuredGainDb = ({ gainDb, ceilingDb }: Level): number => (ceilingDb === undefined ? gainDb : 0);

/** In single precision, as samples get their gain. */
const peakAfter = (peak: number, gainDb: number): number => Math.fround(peak * Math.fround(gainFromDb(gainDb)));

export async function* withGain(job: Job, sound: Sound, chunks: Chunks, inside: number, outside = 1): Chunks {
  const gains = { ...sound, inside, outside };
  let at = 0;
  for await (const chunk of chunks) {
    applyGain(job.kernels, chunk, at, gains);
    at += chunk[0].length;
    yield chunk;
  }
}

/** The sound through the gain and the limiter, or as it is if the level needs no limiter. Stems follow the mix. */
export function limited(
  job: Job,
  sound: Sound,
  level: Level,
  progress: Progress,
  trial = false,
): { chunks: Chunks; limiter?: Limiting } {
  const { layout, sampleRateHz, values, stems, loopFrames } = sound;
  const { gainDb, ceilingDb } = level;
  if (ceilingDb === undefined) return { chunks: sound.chunks(progress) };
  const [channels, foldDown] = [layout.speakers.length, stereoFoldDown(layout, values)];
  const followers = stems ? channels : 0;
  const limiter = new Limiting(job.kernels, { sampleRateHz, channels, followers, foldDown, ceilingDb, trial });
  const turn = (): Chunks => withGain(job, sound, sound.chunks(progress), gainFromDb(gainDb));
  return { chunks: loopFrames ? limiter.ofLoop(turn, loopFrames) : limiter.of(turn()), limiter };
}

const measureAt = (job: Job, sound: Sound, level: Level, goals: Goals, progress: Progress): Promise<Measurement> =>
  measure(job, sound, limited(job, sound, level, progress, true).chunks, goals);

/** A spec's aim depends on how much dialogue is found, which limiting can change. */
function aimFor({ loudness: lufs, spec }: Goals, { meter }: Measurement): Aim | undefined {
  return lufs === undefined ? spec && meter && aimOf(spec, meter) : { anchor: 'programme', lufs };
}

/** The gain that reaches the wanted loudness, as long as nothing is limited. */
function plainLevel(job: Job, { measurement }: Sound, goals: Goals): Level {
  if (!measurement?.loudness) return { gainDb: 0, measurement };
  if (goals.loudness === -Infinity || measurement.loudness.integrated === -Infinity) {
    const silent = goals.loudness === -Infinity ? 'input' : 'output';
    job.warnings.push(`the ${silent} is too quiet to have a loudness (below -70 LUFS), so no gain was applied`);
    return { gainDb: 0, measurement };
  }
  const aim = aimFor(goals, measurement);
  return { gainDb: aim ? measurement.loudness.gainTo(aim.lufs, aim.anchor) : 0, aim, measurement };
}

/** The gain is estimated on the upmix's outline. Each round then limits the stored upmix, and measures it. */
async function limitedLevel(job: Job, sound: Sound, plain: Level, goals: Goals, progress: Progress): Promise<Level> {
  const stages = stagesOf(progress, ...Array.from({ length: MOST_ROUNDS }, (_, i) => 4 ** -i));
  const [{ ceilingDb }, search] = [goals, new GainSearch(plain.gainDb)];
  const outline = sound.measurement?.loudness?.outline;
  if (!outline || ceilingDb === undefined) return { gainDb: plain.gainDb, ceilingDb };
  if (plain.aim) search.estimate(outline, ceilingDb, plain.aim.anchor);
  for (let round = 0; ; round++) {
    const level = { gainDb: search.gainDb, ceilingDb };
    const measurement = await measureAt(job, sound, level, goals, stages[round]);
    const aim = plain.aim && aimFor(goals, measurement);
    const moves = aim && measurement.loudness && search.correct(measurement.loudness.lufsOf(aim.anchor), aim.lufs);
    if (!moves || round === MOST_ROUNDS - 1) return { ...level, aim, measurement };
  }
}

/** In whole hundredths, so that the report is exact. */
function headroomGainDbFor(peak: number, { bitDepth = '32f', headphones, ceilingDb }: Goals): number {
  if (headphones && ceilingDb === undefined)
    return Math.min(0, Math.floor(100 * (HEADPHONE_PEAK_DB - dbFromGain(peak))) / 100);
  const encoding = ENCODINGS[bitDepth];
  // The largest integer is a step below full scale, and dither adds another.
  const ceiling = 1 - 2 * stepOf(encoding);
  // Without dither, full scale itself passes, so that a bed can come through bit for bit.
  return peak <= (isDithered(encoding) ? ceiling : 1) ? 0 : Math.floor(100 * dbFromGain(ceiling / peak)) / 100;
}

export async function master(job: Job, sound: Sound, goals: Goals, progress: Progress): Promise<Gains> {
  const { ceilingDb } = goals;
  const plain = plainLevel(job, sound, goals);
  const fits =
    ceilingDb === undefined || (sound.measurement?.meter?.truePeakDb ?? Infinity) + plain.gainDb <= ceilingDb;
  const level = fits ? plain : await limitedLevel(job, sound, plain, goals, progress);
  if (!needsHeadroom(goals)) return { ...level, headroomGainDb: 0, outsideGainDb: 0 };
  const { peak, outsidePeak } = level.measurement ?? (await measureAt(job, sound, level, goals, progress));
  const headroomGainDb = headroomGainDbFor(peakAfter(peak, unmeasuredGainDb(level)), goals);
  return { ...level, headroomGainDb, outsideGainDb: headroomGainDbFor(outsidePeak, goals) };
}
