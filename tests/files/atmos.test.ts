// Dolby's ADM profile, held against MediaInfo and the EBU's renderer.

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { ADM_TOOLS, toolOf } from '../../bundle/python.ts';
import { Job } from '../../cli/job.ts';
import { mapFile } from '../../cli/speakers/file-layout.ts';
import { findLayout, LAYOUTS } from '../../dsp-ts/layouts.ts';
import { readWithFfmpeg } from '../support/files.ts';
import { render } from '../support/in-process.ts';
import { differenceDb, energy, RATE, scene } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, json, expectRefusal } = workspace();
const NAMES = LAYOUTS.filter(({ speakers }) => !speakers.includes('LFE') || speakers.includes('Ls')).map(
  ({ name }) => name,
);
const reports = {};
const masterOf = (name) => at(`master-${name}.wav`);

const ASK_MEDIA_INFO = `
import json, sys, pymediainfo
print(json.dumps([json.loads(pymediainfo.MediaInfo.parse(path, output="JSON")) for path in sys.argv[1:]]))`;

function mediaInfo(...paths) {
  const output = execFileSync(toolOf(ADM_TOOLS, 'python'), ['-c', ASK_MEDIA_INFO, ...paths], { maxBuffer: 2 ** 26 });
  return JSON.parse(output.toString()).map(({ media }) => JSON.stringify(media.track));
}

/** A copy with some text replaced by as much. */
function altered(name, from, to) {
  const text = readFileSync(masterOf(name), 'latin1');
  expect(text).toContain(from);
  writeFileSync(at('altered.wav'), text.replace(from, to), 'latin1');
  return at('altered.wav');
}

/** The renderer refuses the pack that the profile wants in each stream format, and doesn't know its label for the LFE. */
function forRenderer(name) {
  const text = readFileSync(masterOf(name), 'latin1')
    .replace(/<audioPackFormatIDRef>\w+<\/audioPackFormatIDRef>(?=<audioTrackFormatIDRef>)/g, (pack) =>
      ' '.repeat(pack.length),
    )
    .replace('RC_LFE</speakerLabel>', 'LFE1</speakerLabel>  ');
  writeFileSync(at('for-ear.wav'), text, 'latin1');
  return at('for-ear.wav');
}

const seated = (path) => new Job().run(async (job) => mapFile(job, await job.open(path)));

beforeAll(async () => {
  write('in.wav', scene(RATE / 4));
  for (const layout of NAMES) {
    const options = { layout, adm: true, admProfile: 'dolby', bitDepth: '24', settings: { 'lfe-level': 0 } };
    reports[layout] = await render(at('in.wav'), masterOf(layout), options);
  }
});

test('MediaInfo knows the profile and the tool in every layout, and finds no fault', () => {
  for (const [i, found] of mediaInfo(...NAMES.map(masterOf)).entries()) {
    expect(found, NAMES[i]).toMatch(/Dolby Atmos Master/);
    expect(found, NAMES[i]).toMatch(/Encoded_Application":"Upstage, Version/);
    expect(found.match(/Conformance.{0,400}/)?.[0], NAMES[i]).toBeUndefined();
  }
  expect(mediaInfo(altered('7.1.4', 'RC_Lss', 'RC_Lrs'))[0]).toMatch(/Conformance/);
});

test('the bed comes first, with sides before rears, and the objects count from AO_100b', () => {
  expect(reports['9.1.6'].speakers.join(' ')).toBe('L R C LFE Ls Rs Lrs Rrs Ltm Rtm Lw Rw Ltf Rtf Ltr Rtr');
  const ids = readFileSync(masterOf('7.1.4'), 'latin1').match(/(?<=audioObjectID=")\w+/g);
  expect(ids).toEqual(['AO_1001', 'AO_100b', 'AO_100c', 'AO_100d', 'AO_100e']);
});

test.each([
  ['5.1.4', '4+5+0', 'L R C LFE Ls Rs Ltf Rtf Ltr Rtr'],
  ['9.1.6', '9+10+3', 'Lw Rw C LFE Lrs Rrs L R - - Ls Rs Ltf Rtf - - Ltr Rtr Ltm Rtm - - - -'],
])("the EBU's renderer plays each channel of %s on its speaker of %s", (name, system, order) => {
  execFileSync(toolOf(ADM_TOOLS, 'ear-render'), ['-s', system, forRenderer(name), at('ear.wav')], { stdio: 'pipe' });
  const [channels, played] = [masterOf(name), at('ear.wav')].map((path) => readWithFfmpeg(path));
  for (const [i, speaker] of order.split(' ').entries()) {
    if (speaker === '-') expect(energy(played[i])).toBeLessThan(1e-9);
    else
      expect(differenceDb([played[i]], [channels[reports[name].speakers.indexOf(speaker)]]), speaker).toBeLessThan(-90);
  }
});

test.each(NAMES)('%s is read back from its ADM alone', async (name) => {
  const { layout, parts } = await seated(altered(name, 'iXML', 'JUNK'));
  expect(layout).toBe(findLayout(name));
  expect(parts[0].channels.map((channel) => reports[name].speakers[channel])).toEqual(layout.speakers);
});

test("an object that isn't on a speaker is not taken for one", async () => {
  await expect(seated(altered('7.1.4', 'coordinate="Z">1<', 'coordinate="Z">0<'))).rejects.toThrow('ADM with objects');
  await expect(seated(altered('9.1.6', '0.414214', '0.500000'))).rejects.toThrow('ADM with objects');
});

test('the command converts to a rate of the profile, and the result folds back', () => {
  write('cd.wav', scene(9000), { rate: 44100 });
  expect(json('render cd.wav cd-master.wav --adm-profile dolby')).toMatchObject({ sampleRateHz: RATE, bitDepth: '24' });
  expect(json('analyze master-7.1.4.wav --against in.wav').against.foldDownNullDb).toBeLessThan(-110);
});

test.each([
  ['--bit-depth 16', 'has 24 bits'],
  ['--sample-rate 44100', '48000 or 96000 Hz'],
  ['--layout 2.1', 'no bed for the LFE of 2.1'],
  ['--order film', 'its own order'],
])('it refuses %s', (option, cause) => {
  expectRefusal(`render in.wav no.wav --adm-profile dolby ${option}`, cause);
});
