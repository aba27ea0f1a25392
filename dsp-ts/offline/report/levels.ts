// What one pass over a file tells about it.

import { LOUDEST_SAMPLE, sanitise } from '../../blocks/sanitise.ts';
import { powerDb } from '../../blocks/units.ts';
import type { Kernels } from '../../kernels/index.ts';
import type { Layout, Speaker } from '../../layouts.ts';
import type { Progress } from '../progress.ts';
import { type Recording, scan } from '../recording.ts';
import type { Survey } from '../repair/survey.ts';
import { dotOf } from '../sums.ts';
import { DeliveryMeter } from './delivery-meter.ts';
import { LoudnessMeter } from './loudness-meter.ts';

/** In dB against full scale, and −∞ for silence. */
export interface SpeakerLevels {
  readonly speaker: Speaker;
  readonly rmsDb: number;
  readonly peakDb: number;
  readonly truePeakDb: number;
}

export interface PairCorrelation {
  readonly pair: string;
  /** NaN if a side is silent. */
  readonly correlation: number;
}

export interface Levels {
  readonly meter: DeliveryMeter;
  readonly speakers: readonly SpeakerLevels[];
  readonly pairs: readonly PairCorrelation[];
  /** Samples that are no audio, such as NaN. They count as silence. */
  readonly faultySamples: number;
}

/** The speakers that mirror each other, then the front and surround of each side. As channel numbers. */
function pairsOf({ speakers }: Layout): number[][] {
  const mirrored = speakers.filter((name) => name.startsWith('L')).map((name) => [name, `R${name.slice(1)}`]);
  return [...mirrored, ['L', 'Ls'], ['R', 'Rs']]
    .map((pair) => pair.map((name) => speakers.indexOf(name as Speaker)))
    .filter((pair) => !pair.includes(-1));
}

function countFaults(kernels: Kernels, channel: Float32Array): number {
  if (dotOf(kernels, channel, channel) < LOUDEST_SAMPLE ** 2) return 0;
  return channel.filter((sample) => !(Math.abs(sample) <= LOUDEST_SAMPLE)).length;
}

/** `values` give the fold-down's levels. A `survey` shares the pass. */
export async function measureLevels(
  kernels: Kernels,
  recording: Recording,
  layout: Layout,
  progress: Progress,
  values?: Float64Array,
  survey?: Survey,
): Promise<Levels> {
  const meter = new DeliveryMeter(kernels, recording.sampleRateHz, layout, { values });
  const { peaks } = meter;
  const energies = layout.speakers.map(() => 0);
  const pairs = pairsOf(layout);
  const products = pairs.map(() => 0);
  let faultySamples = 0;
  let start = 0;
  await scan(recording, progress, (chunk) => {
    for (const channel of chunk) faultySamples += countFaults(kernels, channel);
    sanitise(kernels, chunk);
    meter.take(chunk);
    survey?.take(chunk, start);
    start += chunk[0].length;
    for (const [i, channel] of chunk.entries()) energies[i] += dotOf(kernels, channel, channel);
    for (const [i, [a, b]] of pairs.entries()) products[i] += dotOf(kernels, chunk[a], chunk[b]);
  });
  meter.finish();
  return {
    meter,
    speakers: layout.speakers.map((speaker, i) => ({
      speaker,
      rmsDb: powerDb(energies[i] && energies[i] / recording.frames),
      peakDb: powerDb(peaks[i].samplePeak ** 2),
      truePeakDb: powerDb(peaks[i].truePeak ** 2),
    })),
    pairs: pairs.map(([a, b], i) => ({
      pair: `${layout.speakers[a]}/${layout.speakers[b]}`,
      correlation: products[i] / Math.sqrt(energies[a] * energies[b]),
    })),
    faultySamples,
  };
}

export async function measureLoudness(
  kernels: Kernels,
  recording: Recording,
  layout: Layout,
  progress: Progress,
): Promise<LoudnessMeter> {
  const meter = new LoudnessMeter(kernels, recording.sampleRateHz, layout);
  await scan(recording, progress, (chunk) => {
    sanitise(kernels, chunk);
    meter.take(chunk);
  });
  meter.finish();
  return meter;
}
