// What a container or a FLAC file keeps of its input, and how it names the rest.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { detailsIn } from '../../cli/formats/input/ffmpeg/structure.ts';
import { describeFile, ffmpeg, readWithFfmpeg } from '../support/files.ts';
import { readFile, readSource, render, saved } from '../support/in-process.ts';
import { joined, wordsIn } from '../support/riff.ts';
import { argumentsOf, packetsOf } from '../support/video.ts';
import { workspace } from '../support/workspace.ts';

const { at, write } = workspace();
const big = wordsIn(true);
const SOUND = '-f lavfi -i sine=d=1:r=48000';
const FILM = `-f lavfi -i testsrc=s=32x32:r=25:d=1 ${SOUND}`;

function made(name, line) {
  ffmpeg([...argumentsOf(line), at(name)]);
  return at(name);
}

const changed = (path, change) => saved(path, change(readFileSync(path)));
const bounce = (input, name, options) => render(input, at(name), { layout: 'stereo', bitDepth: '16', ...options });
const startOf = (name, stream) => packetsOf(at(name), stream)[0].seconds;
const metaflac = (...args) => execFileSync('metaflac', args, { encoding: 'utf8' });

beforeAll(() => void made('cover.png', '-f lavfi -i color=s=8x8 -frames:v 1'));

test('a broadcast keeps its sync, though a data stream begins first, and is left out', async () => {
  // A line of DVB subtitles with one empty page. FFmpeg reads raw data as one packet.
  const page = saved(at('page.bin'), Buffer.from('0f1000010002050b0f8000010000', 'hex'));
  const late = (seconds, input) => `-itsoffset ${seconds} ${input}`;
  const inputs = [
    late(0.4, '-f lavfi -i testsrc=s=32x32:r=25:d=1'),
    late(0.4, SOUND),
    `-f data -i ${page}`,
    `-f dvbsub -i ${page}`,
  ];
  const input = made(
    'cast.ts',
    `-copyts ${inputs.join(' ')} -map 0 -map 1 -map 2 -map 3 -c:d copy -c:s copy -bsf:s setts=ts=1/TB -c:a ac3`,
  );
  const { lost } = await bounce(input, 'cast.mkv');
  expect(lost).toEqual([expect.stringMatching(/^stream 2 \(data/)]);
  const picture = startOf('cast.mkv', 'v');
  expect(startOf('cast.mkv', 'a:0') - picture).toBeCloseTo(0, 2);
  expect(startOf('cast.mkv', 's') - picture).toBeCloseTo(0.6, 2);
});

test('a track that the container refuses is left out, and a picture that it refuses stops the job', async () => {
  const input = made('odd.mkv', `${FILM} -map 0 -map 1 -map 1 -c:v mpeg4 -c:a:0 ac3 -c:a:1 wavpack`);
  expect((await bounce(input, 'odd.mp4')).lost).toEqual(['stream 2 (audio, wavpack)']);
  await expect(bounce(made('raw.mkv', `${FILM} -c:v huffyuv -c:a ac3`), 'no.mp4')).rejects.toThrow(
    "can't hold the picture",
  );
});

test('pictures that an edit list hid are named, and the upmix and the chapters stay with their picture', async () => {
  const marks = saved(
    at('marks.txt'),
    ';FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=8\ntitle=A\n[CHAPTER]\nTIMEBASE=1/10\nSTART=8\nEND=10\ntitle=B\n',
  );
  const whole = made('whole.mp4', `${FILM} -i ${marks} -c:v mpeg4 -g 99`);
  const { lost } = await bounce(made('trim.mp4', `-ss 0.4 -i ${whole} -c copy`), 'trim.mkv');
  expect(lost).toContain('edit list, which hid 10 pictures, in stream 0 (video, mpeg4)');
  const shown = packetsOf(at('trim.mkv'), 'v')[10].seconds;
  expect(startOf('trim.mkv', 'a:0')).toBeCloseTo(shown, 2);
  expect(describeFile(at('trim.mkv')).chapters[1].start_time - shown).toBeCloseTo(0.4, 2);
});

/** Adds a box to the end of the last of these, each of which lies in the one before. The index must end the file. */
function withBox(movie, path, box) {
  let [from, end] = [movie.lastIndexOf('moov'), 0];
  for (const name of path) {
    from = movie.indexOf(name, from);
    end = from - 4 + movie.readUInt32BE(from - 4);
    movie.writeUInt32BE(end - from + 4 + box.length, from - 4);
  }
  return joined(movie.subarray(0, end), box, movie.subarray(end));
}

test("a phone's film keeps its tags, gets Apple's tag for HEVC, and has its Dolby Vision named", async () => {
  const coding = '-c:v libx265 -preset ultrafast -x265-params log-level=none:pools=1 -pix_fmt yuv420p -tag:v hev1';
  const plain = made(
    'phone.mov',
    `${FILM} ${coding} -movflags use_metadata_tags -metadata com.apple.quicktime.make=Acme`,
  );
  const record = joined(big([4, 32]), 'dvvC', big([2, 0x100], [2, 0x100d], [1, 0x40]), Buffer.alloc(19));
  const input = changed(plain, (movie) => withBox(movie, 'moov trak mdia minf stbl stsd hev1'.split(' '), record));
  const { lost } = await bounce(input, 'phone-up.mov');
  const { format, streams } = describeFile(at('phone-up.mov'));
  expect(format.tags['com.apple.quicktime.make']).toBe('Acme');
  expect(streams[0].codec_tag_string).toBe('hvc1');
  const kept = JSON.stringify(streams[0]).includes('dv_profile');
  expect(lost).toEqual(kept ? undefined : ['Dolby Vision, in stream 0 (video, hevc)']);
});

test("Matroska's language regions and editions are named", async () => {
  const element = (id, ...parts) => joined(Buffer.from(id, 'hex'), big([1, 0x80 + joined(...parts).length]), ...parts);
  const edition = element('45b9', element('b6', element('b6')));
  const chapters = element('18538067', element('1043a770', edition, edition));
  expect(
    detailsIn({ size: chapters.length, readAt: (from, count) => chapters.subarray(from, from + count) }, 'matroska'),
  ).toEqual(['2 editions of its chapters', 'nested chapters']);
  // The region takes the place of a title that is as long.
  const plain = made('region.mka', `${SOUND} -c:a flac -write_crc32 0 -metadata:s:a title=xxxxxx`);
  const input = changed(plain, (bytes) => {
    element('22b59d', 'pt-BR').copy(bytes, bytes.indexOf('xxxxxx') - 3);
    return bytes;
  });
  expect((await bounce(input, 'region-up.mka')).lost).toEqual(['region or script of the language pt-BR']);
});

function withId3(version, frames) {
  const size = (bytes) => (version < 4 ? big([4, bytes]) : sevenBits(bytes));
  const sevenBits = (bytes) => Buffer.from([21, 14, 7, 0].map((shift) => (bytes >> shift) & 0x7f));
  const body = joined(...Object.entries(frames).flatMap(([id, text]) => [id, size(text.length + 1), '\0\0\0', text]));
  const bare = readFileSync(made('bare.mp3', `${SOUND} -id3v2_version 0`));
  return saved(at('tagged.mp3'), joined('ID3', big([1, version], [2, 0]), sevenBits(body.length), body, bare));
}

test("an album's tags go into FLAC, with each of their values", async () => {
  const input = withId3(4, { TPE1: 'Ann\0Bob', TPE3: 'Cy', TPOS: '2/3', TXXX: 'TAKE\0nine', PCNT: '\0\0\x07' });
  expect((await bounce(input, 'tags.flac')).lost).toEqual(['ID3 frame PCNT']);
  expect(metaflac('--export-tags-to=-', at('tags.flac')).split('\n')).toEqual(
    expect.arrayContaining(['ARTIST=Ann', 'ARTIST=Bob', 'CONDUCTOR=Cy', 'DISCNUMBER=2', 'DISCTOTAL=3', 'TAKE=nine']),
  );
});

test('tags of any length and content reach a container', async () => {
  const album = `[STREAM]\n#a=b;${'c'.repeat(200000)}`;
  const input = withId3(3, { TIT2: 'Song\0left over', TPE1: 'AC/DC', TALB: album, TCOP: 'ends in \\', TCON: 'Polka' });
  expect((await bounce(input, 'tags.mka')).warnings).toEqual([]);
  expect(describeFile(at('tags.mka')).format.tags).toMatchObject({
    title: 'Song',
    ARTIST: 'AC/DC',
    ALBUM: album,
    GENRE: 'Polka',
  });
});

test("a CD image's cue sheet stays in FLAC, and its tracks and cover go into MP4", async () => {
  const input = made('disc.flac', '-f lavfi -i sine=d=1:r=44100 -ac 2');
  const sheet = 'FILE "x" WAVE\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:00:45\n';
  metaflac(`--import-cuesheet-from=${saved(at('disc.cue'), sheet)}`, `--import-picture-from=${at('cover.png')}`, input);
  expect((await bounce(input, 'disc-up.flac')).warnings).toEqual([]);
  expect(metaflac('--export-cuesheet-to=-', at('disc-up.flac'))).toMatch(/TRACK 02 AUDIO\s+INDEX 01 00:00:45/);
  expect((await bounce(input, 'disc.m4a')).lost).toEqual([expect.stringMatching(/^cue sheet/)]);
  const { streams, chapters } = describeFile(at('disc.m4a'));
  expect(chapters.map(({ start_time }) => Number(start_time))).toEqual([0, 0.6]);
  expect(streams.filter(({ disposition }) => disposition.attached_pic)).toHaveLength(1);
});

test('FLAC takes four frames, and keeps to the blocks of the streamable subset', async () => {
  const samples = Float32Array.of(0.5, 0.25, 0, -0.5);
  await bounce(write('four.wav', [samples, samples]), 'four.flac');
  expect(readWithFfmpeg(at('four.flac'), 2)[0]).toHaveLength(4);
  expect(metaflac('--show-max-blocksize', at('four.flac')).trim()).toBe('4608');
});

test('an empty input gives an empty Matroska file', async () => {
  const report = await bounce(write('empty.wav', [new Float32Array(0)]), 'empty.mka');
  expect(report).toMatchObject({ frames: 0, warnings: [] });
});

test('AC-3 keeps the last frames of the upmix', async () => {
  const silence = new Float32Array(2 * 1536);
  await bounce(write('whole.wav', [silence, silence]), 'whole.mka', { codec: 'ac3' });
  expect(packetsOf(at('whole.mka'), 'a')).toHaveLength(3);
});

test.each([
  ['mov', 8, 123, [1, 3, 2, 6, 4, 5]],
  ['caf', 12, 124, [2, 3, 1, 6, 4, 5]],
])('the speakers of a .%s file are those that it states', async (extension, skipped, tag, levels) => {
  const plain = made(`order.${extension}`, '-f lavfi -i aevalsrc=.1|.2|.3|.4|.5|.6:c=5.1:d=0.01 -c:a pcm_s16le');
  const input = changed(plain, (bytes) => {
    big([2, tag], [2, 6], [4, 0]).copy(bytes, bytes.lastIndexOf('chan') + skipped);
    return bytes;
  });
  expect((await readSource(input)).channels.map(([sample]) => Math.round(10 * sample))).toEqual(levels);
});

test('a fragmented MP4 of unknown length is not cut short', async () => {
  const plain = made('live.mp4', `${SOUND} -movflags empty_moov+frag_keyframe`);
  const input = changed(plain, (bytes) => bytes.fill(255, bytes.indexOf('mdhd') + 20, bytes.indexOf('mdhd') + 24));
  expect((await readFile(input)).warnings).toEqual([]);
});
