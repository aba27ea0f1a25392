// Finds the mono room that meets a set of targets. It solves λ and ρ from the input's autocorrelation, and tries
// candidate rooms on segments of two seconds. Each segment picks its loudest room, and the most typical pick wins.
// `width`, `mean-width` and `loudness` are S*, U* and R* of CH703771; of its two texts for U*, this takes the one that
// tells of width.

import type { Kernels } from '../../kernels/index.ts';
import { CrossSpectrum } from '../cross-spectrum.ts';
import { type Progress, stagesOf } from '../progress.ts';
import { isSilent, type Recording } from '../recording.ts';
import { findCandidates } from './candidates.ts';
import type { Candidate } from './descent.ts';
import { Search } from './search.ts';
import { Segments } from './segments.ts';
import type { TuningRequest } from './targets.ts';
import { type Result, Trials } from './trials.ts';

export interface Tuning extends Result {
  /** How many segments had a say, and whether their invariants came within σ. */
  readonly segments: number;
  readonly settled: boolean;
}

/** Every candidate is tried on so many segments, and the best few on the whole file. */
const SAMPLED_SEGMENTS = 8;
const FINALISTS = 8;
const MOST_VOTING_SEGMENTS = 32;

const candidatesOf = (results: readonly Result[]): Candidate[] => results.map(({ candidate }) => candidate);

export async function tune(
  kernels: Kernels,
  mono: Recording,
  request: TuningRequest,
  progress: Progress,
): Promise<Tuning> {
  const free = request.targets.correlation ? 0 : 1;
  const [listening, rough, sifting, final, voting, fine, checking] = stagesOf(progress, 4, free, 2, 6, 1, 12 * free, 2);
  const spectrum = await CrossSpectrum.of(kernels, mono, listening);
  const [energy] = spectrum.energies;
  if (isSilent(energy, mono)) throw new Error('it is silent, so there is nothing to tune');
  const segments = new Segments(kernels, mono);
  const search = new Search(new Trials(kernels, segments, request.ellipse), request);
  const sounding = segments.sounding(MOST_VOTING_SEGMENTS, energy);
  const sample = sounding.slice(0, SAMPLED_SEGMENTS);

  const brief = { ...request, autocorrelation: spectrum.autocorrelation(), sampleRateHz: mono.sampleRateHz };
  const candidates = findCandidates({ ...brief, goal: search.goal });
  await search.fitCorrelation(candidates[0], sample, 0.6, rough);
  const sifted = await search.rank(candidates, sample, sifting);
  const finalists = await search.rank(candidatesOf(sifted.slice(0, FINALISTS)), segments.all, final);
  const nearest = finalists.filter((result) => search.shortfall(result) === search.shortfall(finalists[0]));

  const consensus = await search.vote(candidatesOf(nearest), sounding, voting);
  const { choice, settled } = consensus.verdict;
  await search.fitCorrelation(choice, segments.all, 0.15, fine);
  const [result] = await search.rank([choice], segments.all, checking);
  return { ...result, segments: consensus.segments, settled };
}
