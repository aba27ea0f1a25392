// One bounce, from a file to a file.

import type { Channels } from '../dsp-ts/blocks/context.ts';
import { gainFromDb } from '../dsp-ts/blocks/units.ts';
import type { Layout } from '../dsp-ts/layouts.ts';
import { type Progress, stagesOf } from '../dsp-ts/offline/progress.ts';
import { bounce } from './bounce.ts';
import { figure, rounded } from './figures.ts';
import type { Job } from './job.ts';
import { findLoudnessGain, type LoudnessGain, type LoudnessGoal } from './loudness-gain.ts';
import { about } from './messages.ts';
import { writeWhole } from './output-file.ts';
import { planBounce } from './plan.ts';
import { withProgress } from './progress.ts';
import type { WavReader } from './wav/reader.ts';
import { ENCODINGS, type EncodingName } from './wav/samples.ts';
import { WavWriter } from './wav/writer.ts';

export interface Order {
  readonly output: string;
  readonly layout: Layout;
  readonly settings: Float64Array;
  readonly bitDepth: EncodingName;
  readonly force?: boolean;
  readonly loudness?: LoudnessGoal;
  /** True if the user has no way to change the settings. */
  readonly fixed?: boolean;
}

export interface BounceReport {
  readonly input: string;
  readonly output: string;
  readonly source: string;
  readonly layout: string;
  /** The layout that a monitor simulates on the two channels. */
  readonly monitorLayout?: string;
  readonly speakers: readonly string[];
  readonly sampleRateHz: number;
  readonly frames: number;
  readonly bitDepth: EncodingName;
  /** Null for silence. */
  readonly peakDb: number | null;
  readonly loudness?: { readonly lufs: number | null; readonly gainDb: number | null };
  readonly engine: string;
  readonly kernels: string;
}

/** The option that would take so many dB off. */
function cureFor(excessDb: number, loudness: LoudnessGain | undefined): string {
  if (!loudness) return `--set output-gain=-${excessDb.toFixed(1)}`;
  return `--loudness ${(Math.floor(10 * loudness.lufs) / 10 - excessDb).toFixed(1)}`;
}

export async function renderFile(job: Job, input: WavReader, order: Order): Promise<BounceReport> {
  const { sampleRateHz, frames } = input;
  const plan = about(input.path, () => planBounce(input.contents, order.layout, order.settings));
  const layout = plan.written;
  job.warnings.push(...plan.warnings);
  const play = (progress: Progress, take: (chunk: Channels) => void): Promise<void> =>
    bounce({
      engine: job.createEngine({ sampleRateHz, input: plan.input, layout: plan.room, values: plan.values }),
      input,
      outputChannels: plan.room.speakers.length,
      progress,
      write: (chunk) => take(chunk.slice(0, layout.speakers.length)),
    });

  const { writer, loudness } = await writeWhole(order.output, { inputs: job.inputs, force: order.force }, (file) =>
    withProgress(async (progress) => {
      const wav = new WavWriter(file, { layout, sampleRateHz, encoding: ENCODINGS[order.bitDepth], frames }, job.codec);
      const goal = order.loudness;
      const [measuring, writing] = stagesOf(progress, goal === undefined ? 0 : 1, 1);
      const found = goal === undefined ? goal : await findLoudnessGain(job, { input, plan, play }, goal, measuring);
      await play(writing, (chunk) => {
        if (found) for (const channel of chunk) job.kernels.scale(channel, channel, gainFromDb(found.gainDb), 0);
        wav.write(chunk);
      });
      wav.finish();
      return { writer: wav, loudness: found };
    }),
  );

  job.warnings.push(...writer.clippingWarnings(order.fixed ? undefined : (excessDb) => cureFor(excessDb, loudness)));
  return {
    input: input.path,
    output: order.output,
    source: plan.source.name,
    layout: layout.name,
    ...(plan.room !== layout && { monitorLayout: plan.room.name }),
    speakers: layout.speakers,
    sampleRateHz,
    frames,
    bitDepth: order.bitDepth,
    peakDb: rounded(writer.peakDb),
    ...(loudness && { loudness: { lufs: rounded(loudness.lufs), gainDb: rounded(loudness.gainDb) } }),
    ...job.engineNames,
  };
}

export function printBounce(report: BounceReport): void {
  const { output, layout, monitorLayout, peakDb, loudness } = report;
  const parts = [
    `${layout} (${monitorLayout ? `simulating ${monitorLayout}` : report.speakers.join(' ')})`,
    `${figure(report.frames / report.sampleRateHz)} s`,
    peakDb === null ? 'silent' : `peak ${peakDb.toFixed(1)} dBFS`,
    ...(loudness ? [`${figure(loudness.lufs)} LUFS after a gain of ${figure(loudness.gainDb, 2, '+')} dB`] : []),
  ];
  console.log(`${output}: ${parts.join(', ')}`);
}
