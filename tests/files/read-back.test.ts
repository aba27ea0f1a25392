// A finished file is damaged before it gets its name, and the check must see it.

import { existsSync, readdirSync, renameSync, statSync, truncateSync } from 'node:fs';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { FfmpegWriter } from '../../cli/formats/containers/ffmpeg-writer.ts';
import { ffmpeg } from '../support/files.ts';
import { render, saved } from '../support/in-process.ts';
import { noise } from '../support/signals.ts';
import { argumentsOf } from '../support/video.ts';
import { workspace } from '../support/workspace.ts';

const { at, write } = workspace();
const OPTIONS = { layout: 'stereo', bitDepth: '16' };

/** The long one is read only at its ends. */
beforeAll(() => {
  saved(at('tags.txt'), ';FFMETADATA1\nshow=Pilot\n[CHAPTER]\nTIMEBASE=1/10\nSTART=5\nEND=9\ntitle=Open\n');
  for (const [name, seconds] of Object.entries({ short: 2, long: 18 })) {
    saved(at('line.srt'), `1\n00:00:0${seconds / 2},000 --> 00:00:0${seconds / 2},500\nHello\n`);
    const inputs = `-f lavfi -i color=s=16x16:r=5:d=${seconds} -f lavfi -i sine=r=8000:d=${seconds} -i ${at('line.srt')}`;
    const labels = '-map_metadata 3 -metadata:s:a language=fin -disposition:s forced';
    ffmpeg([...argumentsOf(`${inputs} -i ${at('tags.txt')} ${labels} -c:v mpeg4 -c:a flac`), at(`${name}.mkv`)]);
  }
});
afterEach(() => void vi.restoreAllMocks());

/** Trials leave the draft empty. */
function onceWritten(damage) {
  const { end } = FfmpegWriter.prototype;
  vi.spyOn(FfmpegWriter.prototype, 'end').mockImplementation(async function (last) {
    await end.call(this, last);
    const draft = readdirSync(at('.')).find((name) => name.endsWith('.part'));
    if (draft && statSync(at(draft)).size > 0) damage(at(draft));
  });
}

/** The second input is the same file, 0.2 s later. */
const remuxed = (options) => (path) => {
  ffmpeg([...argumentsOf(`-copyts -i ${path} -itsoffset 0.2 -i ${path} -c copy ${options}`), at('damaged.mkv')]);
  renameSync(at('damaged.mkv'), path);
};

test.each([
  ['short', '-map 0:0 -map 1:1 -map 0:2 -map 0:3', 'the upmix starts 0.200 s late'],
  ['short', '-map 0:0 -map 0:1 -map 1:2 -map 0:3', 'stream 1 (audio, flac) starts 0.200 s late'],
  ['short', '-map 0 -map_chapters 1', 'chapter 1 starts 0.200 s late'],
  ['long', '-map 0:v -map 0:a -map 1:s', 'stream 2 (subtitle, ass) starts 0.200 s late'],
  ['long', '-map 0 -t 16', 'stream 0 (video, mpeg4) ends 2.000 s early'],
])('a %s film that is remuxed with %s gets no name', async (name, options, cause) => {
  onceWritten(remuxed(options));
  await expect(render(at(`${name}.mkv`), at('no.mkv'), OPTIONS)).rejects.toThrow(cause);
  expect(readdirSync(at('.')).filter((file) => /^no\.|\.part$/.test(file))).toEqual([]);
});

test('a FLAC file that lacks its end gets no name', async () => {
  onceWritten((path) => truncateSync(path, statSync(path).size - 20000));
  const input = write('song.wav', [noise(24000, 1), noise(24000, 2)]);
  await expect(render(input, at('no.flac'), OPTIONS)).rejects.toThrow(/the upmix ends [\d.]+ s early/);
  expect(existsSync(at('no.flac'))).toBe(false);
});

test('all else that is lost is named, in a warning and in the report', async () => {
  onceWritten(remuxed('-map 0:v -map 0:a -map_chapters -1 -metadata show= -metadata:s:a:1 language=und'));
  const { lost, warnings } = await render(at('short.mkv'), at('less.mkv'), OPTIONS);
  expect(lost).toEqual([
    'language fin, in stream 1 (audio, flac)',
    'stream 2 (subtitle, ass)',
    'chapters (1 of 1)',
    'tag SHOW',
  ]);
  expect(warnings).toEqual([`${at('less.mkv')} loses the input's ${lost.join('; ')}`]);
});

test('a long film that is whole passes, with an encoder that primes and pads', async () => {
  const report = await render(at('long.mkv'), at('whole.mkv'), { ...OPTIONS, codec: 'aac' });
  expect([report.lost, report.warnings]).toEqual([undefined, []]);
});
