// RIFF and AIFF chunks: the header, the samples and the metadata of a file, and of the same bytes in a pipe.

import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { bytesIn } from '../../../cli/formats/byte-file.ts';
import { isAiff, parseAiff } from '../../../cli/formats/input/aiff.ts';
import type { Opener } from '../../../cli/formats/input/audio-file.ts';
import { openChunked } from '../../../cli/formats/input/open.ts';
import { Pipe } from '../../../cli/formats/input/pipe.ts';
import { isWav, parseWav } from '../../../cli/formats/wav/parse.ts';
import { identify } from '../../../cli/speakers/identify.ts';
import { checkCarried } from '../carry.ts';
import { checkCounts, checkWording, unlessRefused } from '../findings.ts';
import { checkOpened, fileOf, framesAt, withOpener } from '../opened.ts';

async function checkFile(opener: Opener, input: Buffer): Promise<void> {
  const contents = (isAiff(input) ? parseAiff : parseWav)(bytesIn(input).readAt, input.length);
  for (const { offset, bytes } of contents.chunks) checkCounts({ offset, bytes });
  // The samples of such a file are FFmpeg's to read.
  if ('compression' in contents) return checkWording(contents.compression, input);
  const file = await openChunked(opener, 'in.wav', fileOf(input, 'in.wav'));
  checkOpened(file);
  assert(file.frames * file.channels <= input.length, 'it has more samples than bytes');
  const found = identify(file);
  if (typeof found === 'string') checkWording(found, input);
  const metadata = await file.metadata();
  if (metadata.bext || metadata.chunks.length > 0) await checkCarried(opener, { ...metadata, ixml: undefined });
}

/** A stream that is read as it arrives gives the samples that its copy would. */
async function checkStream(opener: Opener, input: Buffer): Promise<void> {
  const pipe = opener.keep(new Pipe(Readable.from([Buffer.from(input)])));
  const contents = await pipe.peek();
  if (!contents || !('endless' in contents) || !contents.endless) return;
  const flowing = await pipe.flow(opener, '-', contents);
  const copied = await openChunked(opener, '-', fileOf(input));
  assert.equal(await flowing.waitFor(0, Infinity), copied.frames);
  assert.deepEqual(framesAt(flowing, 0), framesAt(copied, 0));
}

export async function fuzz(input: Buffer): Promise<void> {
  if (!isWav(input) && !isAiff(input)) return;
  await withOpener(input, async (opener) => {
    await unlessRefused(input, () => checkFile(opener, input));
    if (isWav(input)) await unlessRefused(input, () => checkStream(opener, input));
  });
}
