import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { describeFile, ffmpeg, readWithFfmpeg, upstage } from '../support/files.ts';
import { expectRefusalIn } from '../support/refusal.ts';
import { levelDb, noise, sine } from '../support/signals.ts';
import { argumentsOf, clickDelay, packetsOf, writeVideo } from '../support/video.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json, expectRefusal } = workspace();
const hashes = (packets) => packets.map(({ hash }) => hash);

beforeAll(() => {
  write('song.wav', [noise(9000, 1), noise(9000, 2)]);
  writeFileSync(at('lines.srt'), '1\n00:00:00,200 --> 00:00:00,800\nHello\n');
  writeFileSync(
    at('chapters.txt'),
    ';FFMETADATA1\ntitle=Pilot\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=5\ntitle=Open\n',
  );
  ffmpeg([...argumentsOf('-f lavfi -i testsrc=s=8x8 -frames:v 1'), at('cover.png')]);
  const inputs = `-i ${at('lines.srt')} -i ${at('chapters.txt')}`;
  const common = '-map 2 -map_metadata 3 -metadata:s:a language=ger -timecode 01:00:00:00 -disposition:a default';
  const cover = `-attach ${at('cover.png')} -metadata:s:t mimetype=image/png`;
  writeVideo(at('in.mkv'), 'flac', { late: 0.3, inputs, options: `${common} ${cover}` });
  writeVideo(at('in.mov'), 'pcm_s16le', { late: 0.3, inputs, options: `${common} -c:s mov_text` });
  writeVideo(at('in.mp4'), 'aac', { inputs, options: `${common} -c:s mov_text` });
});

test.each([
  ['mkv', 'flac', 'flac'],
  ['mov', 'pcm', 'pcm_s24le'],
  ['mp4', 'alac', 'alac'],
])('.%s gains a default track in sync, and keeps all else', (extension, codec, codecName) => {
  const [input, output] = [at(`in.${extension}`), at(`out.${extension}`)];
  expect(json(`render in.${extension} out.${extension}`)).toMatchObject({ codec, bitDepth: '24', warnings: [] });
  const picture = packetsOf(output, 'v:0');
  expect(picture).toEqual(packetsOf(input, 'v:0'));
  expect(packetsOf(output, 'a:1')).toEqual(packetsOf(input, 'a:0'));
  expect(packetsOf(output, 's:0')).toEqual(packetsOf(input, 's:0'));
  expect(clickDelay(output, picture)).toBe(0);

  const [before, after] = [input, output].map(describeFile);
  const [, upmix, original] = after.streams;
  expect(upmix).toMatchObject({ codec_name: codecName, channel_layout: '5.1', disposition: { default: 1 } });
  expect(upmix.tags).toMatchObject({
    language: 'ger',
    [extension === 'mkv' ? 'title' : 'handler_name']: 'Upstage 5.1',
  });
  expect(original).toMatchObject({ channels: 2, disposition: { default: 0 }, tags: { language: 'ger' } });
  const kinds = ({ streams }) => streams.map((stream) => [stream.codec_type, stream.disposition.attached_pic]);
  expect(kinds(after).toSpliced(1, 1)).toEqual(kinds(before));
  expect(after.chapters).toMatchObject([{ start_time: '0.000000', end_time: '0.500000', tags: { title: 'Open' } }]);
  expect(after.format.tags.title).toBe('Pilot');
  expect(JSON.stringify(after)).toMatch(/"timecode":"01:00:00:00"/i);
});

test.each([
  ['late.mp4', 'aac', '-output_ts_offset 0.48', 'aac.mp4 --codec aac'],
  ['cast.ts', 'ac3', '', 'cast.mkv'],
  ['plain.mkv', 'flac', '', 'opus.mkv --codec opus'],
])('%s with late %s %s stays in sync as %s', (input, codec, options, output) => {
  writeVideo(at(input), codec, { late: 0.3, options });
  expect(run(`render ${input} ${output}`)).toMatchObject({ status: 0, stderr: '' });
  expect(clickDelay(at(output.split(' ')[0]))).toBe(clickDelay(at(input)));
});

test('what another container has no place for is converted or left out, with a warning', () => {
  const { warnings } = json('render in.mkv other.mov');
  expect(warnings).toEqual([
    expect.stringContaining('(cover art, png), which is left out'),
    expect.stringContaining('(audio, flac), so the same samples are pcm_s24le'),
    expect.stringContaining('(subtitle, ass), so its text is mov_text'),
  ]);
  expect(hashes(packetsOf(at('other.mov'), 'v:0'))).toEqual(hashes(packetsOf(at('in.mkv'), 'v:0')));
});

test.each([
  ['7.1.4', 'mkv', 'wavpack'],
  ['7.1', 'mp4', 'flac'],
])('%s in .%s takes %s, and has the samples of the WAV file', (layout, extension, codec) => {
  expect(json(`render song.wav ${layout}.${extension} --layout ${layout}`).codec).toBe(codec);
  run(`render song.wav ${layout}.wav --layout ${layout} --bit-depth 24`);
  expect(readWithFfmpeg(at(`${layout}.${extension}`))).toEqual(read(`${layout}.wav`));
});

test('Opus keeps the channels of 5.0 on their speakers', () => {
  const bed = [1, 2, 3, 4, 5].map((step) => sine(9600, 200, step / 10));
  write('bed.wav', bed, { layout: '5.0' });
  run('render bed.wav bed.mp4 --layout 5.0 --codec opus');
  const levels = readWithFfmpeg(at('bed.mp4'), 5).map((channel, i) => Math.abs(levelDb(channel, bed[i])));
  expect(Math.max(...levels)).toBeLessThan(0.5);
});

test.each([
  ['no.mp4 --layout 7.1 --codec alac', "alac can't label 7.1; --codec flac or "],
  ['no.flac --layout 7.1.4', "FLAC can't hold 7.1.4"],
  ['no.flac --bit-depth 32f', 'flac holds no floats'],
  ['no.wav --codec aac', '--codec aac needs a .mkv, .mov or .mp4 output'],
  ['no.mov --order film', '--order film needs a WAV file'],
  ['no.mkv --adm', 'ADM needs a WAV file'],
  ['no.mkv --split', '--split writes WAV or FLAC files'],
])('%s is refused before the input is read', (line, cause) => expectRefusal(`render lines.srt ${line}`, cause));

test('a missing FFmpeg is named', () => {
  const bare = (args) => upstage(args, { cwd: at('.'), env: { ...process.env, PATH: '' } });
  expectRefusalIn(at('.'), ['render', 'song.wav', 'no.mkv'], 'there is no ffmpeg on the PATH', bare);
});

/** An environment whose FFmpeg does this in place of writing the output. */
function withStandIn(name, script) {
  mkdirSync(at(name));
  const body = `case "$*" in *.part) ${script};; esac\nPATH="${process.env.PATH}" exec ffmpeg "$@"`;
  writeFileSync(at(`${name}/ffmpeg`), `#!/bin/sh\n${body}\n`);
  chmodSync(at(`${name}/ffmpeg`), 0o755);
  return { cwd: at('.'), env: { ...process.env, PATH: at(name) + delimiter + process.env.PATH } };
}

test('a disk that fills at the very end leaves no output, though FFmpeg 5 then succeeds', () => {
  const options = withStandIn('full', 'cat >/dev/null; echo "Error writing trailer: No space left" >&2; exit 0');
  expectRefusalIn(at('.'), ['render', 'song.wav', 'no.mov'], 'No space left', (args) => upstage(args, options));
});

test('a signal ends FFmpeg too, and leaves no output', async () => {
  const options = withStandIn('slow', 'echo $$ >slow/pid; exec sleep 60');
  const before = readdirSync(at('.'));
  const child = spawn(process.execPath, [COMMAND, 'render', 'song.wav', 'no.mov'], options);
  await vi.waitFor(() => expect(readFileSync(at('slow/pid'), 'utf8')).toMatch(/\n/), 20000);
  child.kill('SIGTERM');
  expect((await once(child, 'exit'))[1]).toBe('SIGTERM');
  expect(readdirSync(at('.'))).toEqual(before);
  expect(() => process.kill(Number(readFileSync(at('slow/pid'))), 0)).toThrow('ESRCH');
});

test("a batch keeps each input's container, and a rerun skips what is whole", () => {
  ffmpeg(['-i', at('song.wav'), at('tune.flac')]);
  const batch = (more = '') => {
    const { stdout } = run(`render in.mkv in.mp4 tune.flac song.wav --out-dir up --format keep --jobs 1 --json${more}`);
    return stdout.match(/(?<="status":")\w+/g).join(' ');
  };
  expect(batch()).toBe('rendered rendered rendered rendered');
  expect(readdirSync(at('up')).sort()).toEqual(['in.mkv', 'in.mp4', 'song.wav', 'tune.flac']);
  expect(batch()).toBe('skipped skipped skipped skipped');
  expect(batch(' --sample-rate 44100')).toBe('failed failed failed failed');
  for (const name of ['up/in.mkv', 'up/tune.flac']) truncateSync(at(name), statSync(at(name)).size - 100);
  expect(batch()).toBe('rendered skipped rendered skipped');
});
