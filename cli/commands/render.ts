import { findLayout } from '../../dsp-ts/layouts.ts';
import { type Addon, loadAddon } from '../addon.ts';
import { bounce } from '../bounce.ts';
import { nativeEngine, typescriptEngine } from '../engines.ts';
import { about, causeOf, printJson, tell } from '../messages.ts';
import { writeWhole } from '../output-file.ts';
import { planBounce } from '../plan.ts';
import { withProgress } from '../progress.ts';
import { resolveSettings } from '../settings.ts';
import { WavReader } from '../wav/reader.ts';
import { ENCODINGS, type EncodingName, typescriptCodec } from '../wav/samples.ts';
import { WavWriter } from '../wav/writer.ts';

export interface RenderOptions {
  readonly layout: string;
  readonly preset: string;
  readonly set?: readonly string[];
  readonly bitDepth: EncodingName;
  readonly force?: boolean;
  readonly json?: boolean;
}

interface Report {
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
  readonly engine: string;
  readonly kernels: string;
  readonly warnings: readonly string[];
}

function addonOrWarning(warnings: string[]): Addon | undefined {
  try {
    return loadAddon();
  } catch (error) {
    warnings.push(`${causeOf(error)}, so the slower TypeScript kernels were used; \`npm run build\` makes one`);
    return undefined;
  }
}

function clippingWarning(peakDb: number): string {
  const gain = `--set output-gain=-${(Math.floor(10 * peakDb + 1) / 10).toFixed(1)}`;
  return `the output clipped: its peak was +${peakDb.toFixed(2)} dBFS; use --bit-depth 32f or ${gain}`;
}

async function renderFile(input: string, output: string, options: RenderOptions): Promise<Report> {
  const wanted = findLayout(options.layout);
  const settings = resolveSettings(options.preset, options.set ?? []);
  const encoding = ENCODINGS[options.bitDepth];
  const warnings: string[] = [];
  const addon = addonOrWarning(warnings);
  const codec = addon ?? typescriptCodec;
  const reader = new WavReader(input, codec);
  try {
    const { sampleRateHz, frames, missingFrames } = reader.contents;
    const plan = about(input, () => planBounce(reader.contents, wanted, settings));
    const layout = plan.written;
    warnings.push(...plan.warnings);
    if (missingFrames > 0)
      warnings.push(`${input} is cut short: it holds ${frames} of ${frames + missingFrames} frames`);
    const setup = { sampleRateHz, input: plan.input, layout: plan.room, values: plan.values };
    const engine = about(input, () => (addon ? nativeEngine(addon, setup) : typescriptEngine(setup)));

    const peak = await writeWhole(output, { input, force: options.force ?? false }, async (file) => {
      const writer = new WavWriter(file, { layout, sampleRateHz, encoding, frames }, codec);
      await withProgress(frames, (advance) =>
        bounce({
          engine,
          frames,
          inputChannels: plan.input.speakers.length,
          outputChannels: plan.room.speakers.length,
          read: (chunk) => reader.read(chunk),
          write(chunk) {
            writer.write(chunk.slice(0, layout.speakers.length));
            advance(chunk[0].length);
          },
        }),
      );
      writer.finish();
      return writer.peak;
    });

    const peakDb = 20 * Math.log10(peak);
    if (peakDb > 0 && !encoding.float) warnings.push(clippingWarning(peakDb));
    return {
      input,
      output,
      source: plan.source.name,
      layout: layout.name,
      ...(plan.room !== layout && { monitorLayout: plan.room.name }),
      speakers: layout.speakers,
      sampleRateHz,
      frames,
      bitDepth: options.bitDepth,
      peakDb: peak > 0 ? Number(peakDb.toFixed(2)) : null,
      engine: engine.name,
      kernels: engine.kernels,
      warnings,
    };
  } finally {
    reader.close();
  }
}

export async function render(input: string, output: string, options: RenderOptions): Promise<void> {
  const report = await renderFile(input, output, options);
  for (const warning of report.warnings) tell(`warning: ${warning}`);
  if (options.json) {
    printJson(report);
    return;
  }
  const seconds = (report.frames / report.sampleRateHz).toFixed(1);
  const level = report.peakDb === null ? 'silent' : `peak ${report.peakDb.toFixed(1)} dBFS`;
  const holding = report.monitorLayout ? `simulating ${report.monitorLayout}` : report.speakers.join(' ');
  console.log(`${output}: ${report.layout} (${holding}), ${seconds} s, ${level}`);
}
