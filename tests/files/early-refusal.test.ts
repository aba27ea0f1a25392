// A compressed file past a limit is refused before it is decoded.

import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { BitReader } from '../../cli/formats/input/decoders/bit-reader.ts';
import { LibraryDecoder } from '../../cli/formats/input/decoders/library-decoder.ts';
import { Pipe } from '../../cli/formats/input/pipe.ts';
import { ffmpeg, tagsOf } from '../support/files.ts';
import { readFile, render, saved } from '../support/in-process.ts';
import { chunk, joined, wordsIn } from '../support/riff.ts';
import { workspace } from '../support/workspace.ts';

const { at } = workspace();
const LIMIT = 2 ** 24;

function encoded(name, options, { rate = 48000, text = '' } = {}) {
  const tags = saved(at('tags.txt'), `;FFMETADATA1\ntitle=${text}\nartist=${text}\n`);
  const inputs = ['-f', 'lavfi', '-i', `sine=r=${rate}:f=100:d=0.2`, '-i', tags, '-map_metadata', '1'];
  ffmpeg([...inputs, ...options.split(' ').filter(Boolean), at(name)]);
  return at(name);
}

const changed = (path, change) => saved(path, change(readFileSync(path)));
const big = wordsIn(true);

function id3() {
  const sevenBits = (size) => Buffer.from([21, 14, 7, 0].map((shift) => (size >> shift) & 0x7f));
  return joined('ID3\x04\0\0', sevenBits(LIMIT), Buffer.alloc(LIMIT));
}

/** Two pictures after the stream's header, since one block can't pass the limit. */
function withPictures(flac) {
  const picture = joined(big([1, 6], [3, LIMIT / 2 + 1]), Buffer.alloc(LIMIT / 2 + 1));
  return joined(flac.subarray(0, 42), picture, picture, flac.subarray(42));
}

let decoding;
beforeEach(() => {
  // Our own decoder reads signed numbers, a library is given bytes, and other samples come from a pipe.
  decoding = [
    vi.spyOn(BitReader.prototype, 'signed'),
    vi.spyOn(LibraryDecoder.prototype, 'decode'),
    vi.spyOn(Pipe.prototype, 'peek'),
  ];
});
afterEach(() => void vi.restoreAllMocks());

const decoded = () => decoding.some((spy) => spy.mock.calls.length > 0);

test.each([
  ['FLAC', () => changed(encoded('a.flac', ''), withPictures)],
  ['FLAC after ID3', () => changed(encoded('a.flac', ''), (flac) => joined(id3(), flac))],
  ['MP3', () => changed(encoded('a.mp3', '-id3v2_version 0'), (mp3) => joined(id3(), mp3))],
  ['Opus', () => encoded('a.opus', '', { text: 'a'.repeat(LIMIT / 2 + 1) })],
  ['ADPCM', () => changed(encoded('a.wav', '-c:a adpcm_ms'), (wav) => joined(wav, chunk('id3 ', id3())))],
  ['Matroska', () => encoded('a.mka', '-c:a flac', { text: 'a'.repeat(LIMIT / 2 + 1) })],
])('%s with too much metadata is refused undecoded, and plays without it', async (_, make) => {
  const path = make();
  await expect(render(path, at('out.wav'))).rejects.toThrow(/its metadata has \d+ bytes, and the limit is 16777216/);
  expect(decoded()).toBe(false);
  expect((await render(path, at('out.wav'), { metadata: false })).frames).toBeGreaterThanOrEqual(9600);
  expect(decoded()).toBe(true);
});

test("tags that outgrow FFmpeg's buffer, and are within the limit, are carried over", async () => {
  const text = 'a'.repeat(40000);
  expect((await render(encoded('a.mka', '-c:a flac', { text }), at('out.wav'))).frames).toBe(9600);
  expect(tagsOf(at('out.wav'))).toMatchObject({ title: text, artist: text });
});

/** A CAF file of 300 channels, which FFmpeg can't write. */
function wideCaf() {
  const rate = Buffer.alloc(8);
  rate.writeDoubleBE(48000);
  const description = joined('desc', big([8, 32]), rate, 'ulaw', big([4, 0], [4, 300], [4, 1], [4, 300], [4, 8]));
  return saved(
    at('a.caf'),
    joined('caff', big([2, 1], [2, 0]), description, 'data', big([8, 3004]), Buffer.alloc(3004)),
  );
}

test.each([
  ['FLAC', () => encoded('a.flac', '', { rate: 999 }), '999 Hz, is outside'],
  ['Ogg FLAC', () => encoded('a.oga', '', { rate: 999 }), '999 Hz, is outside'],
  ['Vorbis', () => encoded('a.ogg', '-c:a libvorbis', { rate: 999 }), '999 Hz, is outside'],
  ['ADPCM', () => encoded('a.wav', '-c:a adpcm_ms', { rate: 999 }), '999 Hz, is outside'],
  ['WavPack', () => encoded('a.wv', '', { rate: 768001 }), '768001 Hz, is outside'],
  ['CAF', wideCaf, 'it has 300 channels, and the limit is 256'],
])('%s with a format past the limits is refused undecoded', async (_, make, cause) => {
  await expect(readFile(make())).rejects.toThrow(cause);
  expect(decoded()).toBe(false);
});

test('each track that is asked for is checked before the first is decoded, and no other', async () => {
  const path = encoded('two.mka', '-map 0 -map 0 -c:a pcm_s16le -ar:a:1 999');
  await expect(readFile(path, { tracks: [1, 2] })).rejects.toThrow('999 Hz, is outside');
  expect(decoded()).toBe(false);
  expect((await readFile(path, { tracks: [1] })).rate).toBe(48000);
});
