// The command's work without a process of its own, whose start takes longer than most tests.

import { writeFileSync } from 'node:fs';
import type { BounceOptions } from '../../cli/bounce/options.ts';
import type { BounceReport } from '../../cli/bounce/report.ts';
import { bounceToFiles } from '../../cli/bounce/to-files.ts';
import type { AudioFile, Reading } from '../../cli/formats/input/audio-file.ts';
import { inputAt } from '../../cli/formats/input/split-mono.ts';
import { Job } from '../../cli/job.ts';
import { mapSource } from '../../cli/speakers/file-layout.ts';
import type { ChannelOrder } from '../../cli/speakers/order.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { valuesOf } from '../../dsp-ts/settings/state.ts';
import type { Settings } from '../../dsp-ts/settings/values.ts';

interface Read {
  readonly channels: Float32Array[];
  readonly rate: number;
}

type RenderOptions = Partial<Omit<BounceOptions, 'layout' | 'settings'>> & { layout?: string; settings?: Settings };

export function saved(path: string, bytes: string | Uint8Array): string {
  writeFileSync(path, bytes);
  return path;
}

/** The file's own channels, however many. */
export function readFile(
  path: string,
  reading: Reading = {},
  reader = new Job(),
): Promise<Read & Pick<AudioFile, 'frames' | 'parts'>> {
  return reader.run(async (job) => {
    const file = await job.open(path, reading);
    const channels = Array.from({ length: file.channels }, () => new Float32Array(file.frames));
    file.read(channels, 0);
    return { channels, frames: file.frames, rate: file.sampleRateHz, parts: file.parts };
  });
}

/** What the upmixer is given: the file's channels in the order of their layout. */
export function readSource(
  path: string,
  { source, sourceOrder, ...reading }: Reading & { source?: string; sourceOrder?: ChannelOrder } = {},
): Promise<Read & { layout: string; doubt?: string }> {
  return new Job().run(async (job) => {
    const file = await job.open(path, reading);
    const declared = { source: source === undefined ? undefined : findLayout(source), sourceOrder };
    const { layout, parts, reader } = await mapSource({ warnings: [] }, file, declared);
    const channels = layout.speakers.map(() => new Float32Array(file.frames));
    reader.read(channels, 0);
    return { channels, layout: layout.name, doubt: parts[0].doubt, rate: file.sampleRateHz };
  });
}

export function render(
  input: string,
  output: string,
  { layout = '5.1', settings = {}, ...options }: RenderOptions = {},
): Promise<BounceReport> {
  const all: BounceOptions = {
    layout: findLayout(layout),
    settings: valuesOf(settings),
    bitDepth: '32f',
    force: true,
    ...options,
  };
  return new Job().run(
    async (job) => (await bounceToFiles(job, [{ input: inputAt(input), output }], all))[0] as BounceReport,
  );
}
