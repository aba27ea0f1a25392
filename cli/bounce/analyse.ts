// The second step of a bounce: what the input's channels carry, its faults and its loudness.

import { type Channels, createChannels } from '../../dsp-ts/blocks/context.ts';
import { sanitise } from '../../dsp-ts/blocks/sanitise.ts';
import { STEREO } from '../../dsp-ts/layouts.ts';
import { takesLtRt } from '../../dsp-ts/lt-rt/matrixing.ts';
import { type Advice, Adviser, type Hints } from '../../dsp-ts/offline/advice.ts';
import { bypasses, detects, repairs } from '../../dsp-ts/offline/plan/plan.ts';
import { partsOf, takesBed } from '../../dsp-ts/offline/plan/source-parts.ts';
import { type Progress, stagesOf } from '../../dsp-ts/offline/progress.ts';
import { CHUNK_FRAMES, type Recording } from '../../dsp-ts/offline/recording.ts';
import { type Findings, findingsIn } from '../../dsp-ts/offline/repair/findings.ts';
import { takePair, withPartsRepaired } from '../../dsp-ts/offline/repair/stereo-parts.ts';
import { Survey } from '../../dsp-ts/offline/repair/survey.ts';
import { LoudnessMeter } from '../../dsp-ts/offline/report/loudness-meter.ts';
import { SoundingChannels } from '../../dsp-ts/offline/sounding-channels.ts';
import { RegionFinder, type SourceRegion } from '../../dsp-ts/offline/source-regions.ts';
import { framesIn, WHOLE } from '../../dsp-ts/offline/span.ts';
import { isHeard } from '../../dsp-ts/routing.ts';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { faultText, hintOf, undecidedTexts } from '../analysis/faults.ts';
import { spanOf } from '../analysis/programme-span.ts';
import { type AudioSource, hintsOf } from '../formats/input/audio-file.ts';
import type { Job } from '../job.ts';
import { unheardText } from '../speakers/mapping.ts';
import type { Programme } from './open.ts';
import type { BounceOptions } from './options.ts';
import { stereoInBedWarnings } from './stereo-in-bed.ts';

const HOLD = parameterIndex('source-hold');

export interface Analysis extends Findings {
  /** What is to be upmixed: the programme's source, after any repair. */
  readonly source: AudioSource;
  /** What `source-detect` found in a bed. Empty without it. */
  readonly regions: readonly SourceRegion[];
  /** The loudness that the options ask for, which may be the input's own. */
  readonly targetLufs?: number;
  /** Only for `--preset auto`. */
  readonly advice?: Advice;
}

/** One thing that is looked for in the input. */
interface Probe {
  /** False for a chunk that it can do without. */
  needs?(start: number): boolean;
  /** A whole chunk, which is silent past the input's end. */
  take(chunk: Channels, start: number): void;
  /** It may also add warnings. */
  finish(frames: number): Partial<Analysis>;
}

/** With `source-detect` it finds the regions, and without it only warns of stereo in a bed. */
function regionProbe(job: Job, { plan, source }: Programme): Probe | undefined {
  if (bypasses(plan.values) || !plan.parts.some((part) => takesBed(part.plan))) return undefined;
  const finder = new RegionFinder(job.kernels, source.sampleRateHz, plan.whole, plan.values[HOLD] / 1000);
  return {
    take: (chunk) => finder.take(chunk),
    finish() {
      if (detects(plan.values)) return { regions: finder.regions };
      job.warnings.push(...stereoInBedWarnings(plan, finder.regions, source.sampleRateHz));
      return {};
    },
  };
}

/** With `repair` it looks at all of the stereo parts, and without it at a few places, only to warn. */
function faultProbe(
  job: Job,
  { plan, source }: Programme,
  regions: Analysis['regions'],
  ltRt: boolean,
): Probe | undefined {
  const parts = partsOf(plan, regions).filter((part) => part.source === STEREO);
  if (bypasses(plan.values) || parts.length === 0) return undefined;
  const repairing = repairs(plan.values);
  const survey = new Survey(job.kernels, source, ltRt, !repairing);
  const pair = createChannels(2, CHUNK_FRAMES);
  const isSpot = (start: number): boolean =>
    survey.nextFrame < start + CHUNK_FRAMES && parts.some((it) => it.start <= start && start + CHUNK_FRAMES <= it.end);
  return {
    needs: (start) => repairing || isSpot(start),
    take(chunk, start) {
      if (repairing)
        survey.take(framesIn(takePair(pair, chunk, start, parts), start, { ...WHOLE, end: source.frames }), start);
      else if (isSpot(start)) survey.take(chunk, start);
    },
    finish(frames) {
      const [trajectories, whole] = [survey.trajectories(), { ...source, frames }];
      const found = findingsIn(trajectories, whole);
      // Much healthy music leaves something open, so only a hint of a fault earns a warning.
      job.warnings.push(...undecidedTexts(found.undecidedFaults.filter(hintOf)).map((text) => `in the input, ${text}`));
      if (repairing) return { ...found, source: withPartsRepaired(job.kernels, source, parts, trajectories) };
      const texts = found.faults.map((fault) => faultText(fault, whole));
      if (texts.length > 0) job.warnings.push(`in the input, ${texts.join(', and ')}; repair=auto corrects that`);
      return found;
    },
  };
}

/** Warns of sound in the channels that the chosen source leaves out. */
function unheardProbe(job: Job, { plan: { parts, whole, values } }: Programme): Probe | undefined {
  const isDropped = (speaker: number): boolean =>
    parts.some(({ plan }) => plan.input.has[speaker] && !isHeard(plan.input, plan.source, speaker));
  const dropped = whole.indices.flatMap((speaker, channel) => (isDropped(speaker) ? [channel] : []));
  if (bypasses(values) || dropped.length === 0) return undefined;
  const sounding = new SoundingChannels();
  return {
    take: (chunk) => sounding.take(chunk, dropped),
    finish() {
      const names = sounding.found.map((channel) => whole.speakers[channel]);
      if (names.length > 0) job.warnings.push(`in the input, ${unheardText(names)}`);
      return {};
    },
  };
}

function loudnessProbe({ kernels }: Job, { plan, source, times }: Programme): Probe {
  const span = times ? spanOf(times, source) : { ...WHOLE, end: source.frames };
  const meter = new LoudnessMeter(kernels, source.sampleRateHz, plan.whole);
  return {
    take(chunk, start) {
      sanitise(kernels, chunk);
      meter.take(framesIn(chunk, start, span));
    },
    finish() {
      meter.finish();
      return { targetLufs: meter.integrated };
    },
  };
}

function adviceProbe({ kernels }: Job, { plan, source }: Programme, hints: Hints): Probe {
  const adviser = new Adviser(kernels, source, plan.whole, hints);
  return {
    needs: (start) => adviser.needs(start),
    take: (chunk, start) => adviser.take(chunk, start),
    finish: () => ({ advice: adviser.finish() }),
  };
}

const findingsOf = (probes: readonly Probe[], frames: number): Partial<Analysis> =>
  Object.assign({}, ...probes.map((probe) => probe.finish(frames)));

/** One pass, which reads only the chunks that a probe needs. */
async function scan(source: Recording, probes: readonly Probe[], progress: Progress): Promise<Partial<Analysis>> {
  const chunk = createChannels(source.channels, CHUNK_FRAMES);
  for (let start = 0; start < source.frames; start += CHUNK_FRAMES) {
    if (!probes.some((probe) => probe.needs?.(start) ?? true)) continue;
    source.read(chunk, start);
    for (const probe of probes) probe.take(chunk, start);
    await progress(start / source.frames);
  }
  return findingsOf(probes, source.frames);
}

/**
 * A flowing pipe can be read only once, so it is probed on its way to the engine. What is found there serves only the
 * report, and is filled in when the pipe ends.
 */
function whileFlowing(analysis: Analysis, probes: readonly Probe[]): Analysis {
  const { source } = analysis;
  let frames = Infinity;
  const waitFor: AudioSource['waitFor'] = async (start, end) => (frames = await source.waitFor(start, end));
  const read: AudioSource['read'] = (chunk, start) => {
    source.read(chunk, start);
    if (start > frames) return;
    for (const probe of probes) probe.take(chunk, start);
    if (start + CHUNK_FRAMES > frames) Object.assign(analysis, findingsOf(probes, frames));
  };
  return Object.assign(analysis, { source: { ...source, waitFor, read } });
}

export async function analyse(
  job: Job,
  programme: Programme,
  { loudness, auto }: BounceOptions,
  progress: Progress,
): Promise<Analysis> {
  const { source, plan } = programme;
  const ofRegions = regionProbe(job, programme);
  // Faults are looked for where the source is stereo, so detection needs a pass of its own.
  const detection = detects(plan.values) ? ofRegions : undefined;
  const [detecting, probing] = stagesOf(progress, detection ? 1 : 0, 1);
  const { regions = [] } = detection ? await scan(source, [detection], detecting) : {};
  const hints = auto && hintsOf(programme.tracks.map(({ file }) => file));
  const probes = [
    faultProbe(job, programme, regions, takesLtRt(plan.values) || !!hints?.ltRt),
    unheardProbe(job, programme),
    detection ? undefined : ofRegions,
    loudness === 'input' ? loudnessProbe(job, programme) : undefined,
    hints && adviceProbe(job, programme, hints),
  ].filter((probe) => probe !== undefined);
  const known: Analysis = {
    source,
    regions,
    faults: [],
    undecidedFaults: [],
    targetLufs: loudness === 'input' ? undefined : loudness,
  };
  if (source.frames === Infinity) return whileFlowing(known, probes);
  return { ...known, ...(await scan(source, probes, probing)) };
}
