// An Ogg file of Vorbis, Opus or FLAC: one stream, or a chain of them.

import { ByteFile, type Bytes } from '../../byte-file.ts';
import { type DecodedSound, Undecodable } from './decoded-sound.ts';
import { LossyStream, lossyHeaderOf } from './ogg-lossy.ts';
import { type Page, pagesOf } from './ogg-pages.ts';

/** What Ogg puts before the start of a plain FLAC stream. */
const FLAC_PREFIX = { mark: '\x7fFLAC', bytes: 9 };

/** Decodes a plain FLAC stream. */
type TakeFlac = (file: ByteFile) => Promise<void>;

interface Stream {
  take(page: Page, afterLoss: boolean): Promise<void>;
  finish(): Promise<void>;
  close?(): void;
}

/** The packets, one after another, are a plain FLAC stream, whose own numbers show a loss. */
function flacStream(takeFlac: TakeFlac): Stream {
  const plain = ByteFile.spool();
  return {
    take: async ({ first, body }) => plain.append(body.subarray(first ? FLAC_PREFIX.bytes : 0)),
    finish: () => takeFlac(plain),
    close: () => plain.close(),
  };
}

function streamOf(sound: DecodedSound, { first, body }: Page, takeFlac: TakeFlac): Stream {
  if (!first) throw new Undecodable('the start of its Ogg stream is missing');
  if (body.toString('latin1', 0, FLAC_PREFIX.mark.length) === FLAC_PREFIX.mark) return flacStream(takeFlac);
  const header = lossyHeaderOf(body);
  if (!header) throw new Undecodable('its Ogg stream is not Vorbis, FLAC or plain Opus');
  return new LossyStream(sound, header);
}

export async function decodeOgg(sound: DecodedSound, file: Bytes, start: number, takeFlac: TakeFlac): Promise<void> {
  let stream: Stream | undefined;
  let previous: Page | undefined;
  try {
    for (const page of pagesOf(file, start)) {
      if (previous && (page.first ? previous.first : page.serial !== previous.serial)) {
        throw new Undecodable('it holds several Ogg streams at once');
      }
      if (page.first || !stream) {
        await stream?.finish();
        const next = streamOf(sound, page, takeFlac);
        stream?.close?.();
        stream = next;
      } else if (previous && page.sequence === previous.sequence && page.body.equals(previous.body)) {
        continue;
      }
      await stream.take(page, !page.first && page.sequence !== (previous?.sequence ?? 0) + 1);
      previous = page;
    }
    if (!stream) throw new Undecodable('it has no whole Ogg page');
    await stream.finish();
  } finally {
    stream?.close?.();
  }
  if (previous?.last) return;
  // An empty stream may end with its header.
  if (sound.frames === 0 && previous?.end !== file.size) throw new Undecodable('it ends before its first frame');
  if (sound.faults.length === 0) sound.faults.push(`is cut short: it ends after ${sound.frames} frames`);
}
