// The way of a file's metadata: into an upmix, and out of that again.

import assert from 'node:assert/strict';
import { type WavOptions, wavFilesOf } from '../../cli/bounce/output/wav-files.ts';
import type { Opener } from '../../cli/formats/input/audio-file.ts';
import { openChunked } from '../../cli/formats/input/open.ts';
import { timeReferenceOf } from '../../cli/formats/metadata/bext.ts';
import type { Metadata } from '../../cli/formats/metadata/metadata.ts';
import { dataBytes, wavHeader } from '../../cli/formats/wav/header.ts';
import { ENCODINGS, type EncodingName } from '../../cli/formats/wav/samples.ts';
import { identify } from '../../cli/speakers/identify.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { checkCounts } from './findings.ts';
import { fileOf } from './opened.ts';

export const FRAMES = 4;

/** A short file, as the command writes it. */
export function writtenWav(
  metadata: Metadata,
  layout = '5.1',
  options: Partial<WavOptions> = {},
  encoding: EncodingName = '24',
): Buffer {
  const whole = { layout: findLayout(layout), sampleRateHz: 48000, encoding: ENCODINGS[encoding], frames: FRAMES };
  const [{ shape }] = wavFilesOf(whole, { output: 'out.wav', ...options }, metadata);
  return Buffer.concat([wavHeader(shape), Buffer.alloc(dataBytes(shape), 1)]);
}

/** Whatever it carries, the upmix opens without a warning, as 5.1, with the same markers, tags and time. */
export async function checkCarried(opener: Opener, metadata: Metadata): Promise<Metadata> {
  checkCounts({ time: timeReferenceOf(metadata.bext) ?? 0 });
  const warnings: string[] = [];
  // A mask can't tell this order, so the iXML must.
  const bytes = writtenWav(metadata, '5.1', { order: 'film' });
  try {
    const file = await openChunked({ ...opener, warnings }, 'out.wav', fileOf(bytes, 'out.wav'));
    const again = await file.metadata();
    assert.deepEqual(warnings, []);
    assert.equal(file.frames, FRAMES);
    assert.deepEqual(identify(file), { layout: findLayout('5.1'), channels: [0, 2, 1, 5, 3, 4] });
    assert.deepEqual(again.chunks, metadata.chunks);
    assert.deepEqual(again.dropped, []);
    assert.equal(timeReferenceOf(again.bext) ?? 0, timeReferenceOf(metadata.bext) ?? 0);
    return again;
  } catch (error) {
    assert.fail(`the upmix doesn't give its metadata back: ${(error as Error).message}`);
  }
}
