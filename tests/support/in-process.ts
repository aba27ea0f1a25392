// The command's work without a process of its own, whose start takes longer than most tests.

import { writeFileSync } from 'node:fs';
import { renderInput } from '../../cli/bounce/render-file.ts';
import { inputAt } from '../../cli/input/split-mono.ts';
import { Job } from '../../cli/job.ts';
import { inLayout, layoutOfSource } from '../../cli/speakers/file-layout.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { valuesOf } from '../../dsp-ts/settings/state.ts';

export function saved(path, bytes) {
  writeFileSync(path, bytes);
  return path;
}

/** What the upmixer is given: the file's channels in the order of their layout. */
export function readSource(path, { source = undefined, sourceOrder = undefined } = {}) {
  return new Job().run(async (job) => {
    const file = await job.open(path);
    const found = layoutOfSource(file, { source: source && findLayout(source), sourceOrder });
    const channels = found.channels.map(() => new Float32Array(file.frames));
    inLayout(file, found).read(channels, 0);
    return { channels, layout: found.layout.name, doubt: found.doubt, rate: file.sampleRateHz };
  });
}

export function render(input, output, { layout = '5.1', settings = {}, ...options } = {}) {
  const order = {
    output,
    layout: findLayout(layout),
    settings: valuesOf(settings),
    bitDepth: '32f',
    force: true,
    ...options,
  };
  return new Job().run((job) => renderInput(job, inputAt(input), order));
}
