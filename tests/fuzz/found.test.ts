// What fuzzing found in the command's parsers, and other faults of the same kinds.

import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { BUILD } from '../../bundle/project.ts';
import { Job } from '../../cli/job.ts';
import { readFile, render, saved } from '../support/in-process.ts';
import { bext, bodyOf, chunk, ixml, joined, numbered, words } from '../support/riff.ts';
import { workspace } from '../support/workspace.ts';
import { chunkSeeds, nativeFlacSeeds, structureSeeds } from './file-seeds.ts';
import { fuzz as fuzzChunks } from './targets/chunks.ts';
import { fuzz as fuzzNativeFlac } from './targets/native-flac.ts';
import { fuzz as fuzzStructure } from './targets/structure.ts';
import { fuzz as fuzzXml } from './targets/xml.ts';
import { xmlSeeds } from './xml-seeds.ts';

const { at } = workspace();
vi.stubEnv('UPSTAGE_FUZZED_ADDON', `${BUILD}/upstage.node`);
const attempt = (chunks, options = {}) =>
  render(saved(at('in.wav'), numbered(2, { before: chunks })), at('out.wav'), options);
const written = (id) => bodyOf(readFileSync(at('out.wav')), id).toString();

test.each([
  ['chunks', chunkSeeds, fuzzChunks],
  ['structure', structureSeeds, fuzzStructure],
  ['xml', xmlSeeds, fuzzXml],
  ['native-flac', nativeFlacSeeds, fuzzNativeFlac],
])('the target %s finds nothing in its seeds', async (_, seeds, fuzz) => {
  for (const seed of seeds()) await expect(fuzz(Buffer.from(seed))).resolves.toBeUndefined();
});

test.each(['c00e', '7fff', '4060'])('an AIFF rate with the exponent %s is refused in words', async (exponent) => {
  const common = chunk('COMM', Buffer.from(`0002000000000010${exponent}bb80000000000000`, 'hex'), { big: true });
  await expect(readFile(saved(at('in.aiff'), joined('FORM\0\0\0\0AIFF', common)))).rejects.toThrow(
    'a sample rate that is negative, or far too high',
  );
});

test('a time reference of all ones is no time, at any rate', async () => {
  const timeless = bext().fill(0xff, 8 + 338, 8 + 346);
  expect((await attempt([timeless], { sampleRateHz: 96000, adm: true })).timeReference).toBeNull();
  expect(written('axml')).toContain('start="00:00:00.00000"');
});

test("iXML isn't carried over if each of its elements would repeat a long namespace", async () => {
  const notes = (length) => chunk('iXML', `<BWFXML xmlns:a="${'u'.repeat(length)}"><B a:c="1"/></BWFXML>`);
  expect((await attempt([notes(201)])).warnings).toEqual([expect.stringContaining('its iXML is not valid')]);
  expect((await attempt([notes(200)])).warnings).toEqual([]);
  expect(written('iXML')).toContain('a:c="1"');
});

test('stale iXML elements go at the top and one level down, however many', async () => {
  await attempt([ixml([], `<A><LOUDNESS/><B><LOUDNESS/></B></A>${'<UPSTAGE/>'.repeat(50000)}`)]);
  expect(written('iXML')).toContain('</IXML_VERSION><A><B><LOUDNESS/></B></A><TRACK_LIST>');
});

test('ADM definitions that are never closed keep to themselves, and are quickly passed', async () => {
  const open = (number) => `<audioChannelFormat audioChannelFormatID="AC_0001100${number}">`;
  const entries = [1, 2].map((i) => joined(words([2, i]), `ATU_0000000${i}AT_0001100${i}_01AP_00011001\0`));
  const junk = `${open(3).repeat(60)}<speakerLabel>urn${':'.repeat(4000)} x`.repeat(200);
  const axml = chunk('axml', `${open(1)}${open(2)}<speakerLabel>M-030</speakerLabel>${junk}`);
  const path = saved(at('in.wav'), numbered(2, { before: [chunk('chna', joined(words([4, 0]), ...entries)), axml] }));
  const { labels } = await new Job().run((job) => job.open(path));
  expect(labels).toEqual(['?', 'R']);
});

test("characters that XML can't hold don't spoil the iXML that is written", async () => {
  await attempt([ixml([], '<NOTE a="&#0;">\x1d&#0;&#xD800;&#13;\u{1f3a4}</NOTE>')]);
  expect(written('iXML')).toContain('<NOTE a="\ufffd">\ufffd\ufffd\ufffd&#13;\u{1f3a4}</NOTE>');
});

test('a count in iXML that no number can hold is left alone by a new sample rate', async () => {
  const duration = `<SYNC_POINT_EVENT_DURATION>${'9'.repeat(400)}</SYNC_POINT_EVENT_DURATION>`;
  await attempt([ixml([], duration)], { sampleRateHz: 96000 });
  expect(written('iXML')).toContain(duration);
});

test('a FLAC file with no rate and no frames is refused', async () => {
  const info = joined(Buffer.from('10001000000000000000000002f000000000', 'hex'), Buffer.alloc(16));
  await expect(readFile(saved(at('in.flac'), joined('fLaC\x80\0\0\x22', info)))).rejects.toThrow('0 Hz, is outside');
});
