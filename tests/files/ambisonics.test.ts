import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ADM_TOOLS, toolOf } from '../../bundle/python.ts';
import { upmix as upmixBuffers } from '../../cli/library.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { LEFT_BEARINGS } from '../support/bearings.ts';
import { peerLoudness } from '../support/peer-meters.ts';
import { differenceDb, energy, joined, peak, plus, RATE, scene } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, json, expectRefusal } = workspace();
const input = scene(RATE / 2);
write('in.wav', input);

const DIRECTIONS = { C: [0, 0], ...LEFT_BEARINGS };

/** The EBU's renderer gives its own gains for each direction, and the speaker that its decoder plays the loudest. */
const ASK_EAR = `
import json, sys, numpy as np
from ear.core import bs2051, hoa, point_source
n, m = hoa.from_acn(np.arange(16))
azimuth, elevation = np.radians(json.load(sys.stdin)).T
gains = hoa.sph_harm(n[:, None], m[:, None], azimuth[None], elevation[None], hoa.norm_SN3D)
room = bs2051.get_layout('4+7+0').without_lfe
decoder = hoa.allrad_design(hoa.load_points()[::4], point_source.configure(room).handle, n, m, hoa.norm_SN3D)
print(json.dumps([gains.T.tolist(), dict(zip(room.channel_names, decoder.tolist()))]))`;

function directionOf(speaker, layout) {
  const left = speaker.replace(/^R/, 'L');
  const [azimuth, elevation] = left === 'Ls' && layout === '5.1' ? [110, 0] : DIRECTIONS[left];
  return [left === speaker ? azimuth : -azimuth, elevation];
}

const mixed = (channels, gains) =>
  channels.reduce((sum, channel, i) => plus(sum, channel, gains[i]), new Float32Array(channels[0].length));

test('the channels are those of the EBU renderer, whose decoder finds each speaker again', async () => {
  const placed = ['5.1', '9.1.6'].flatMap((layout) =>
    findLayout(layout)
      .speakers.filter((speaker) => speaker !== 'LFE')
      .map((speaker) => ({ layout, speaker })),
  );
  const directions = JSON.stringify(placed.map(({ layout, speaker }) => directionOf(speaker, layout)));
  const [gains, decoder] = JSON.parse(
    execFileSync(toolOf(ADM_TOOLS, 'python'), ['-c', ASK_EAR], { input: directions, stdio: 'pipe' }),
  );
  const short = scene(4096);
  const encode = async (layout, settings) =>
    (await upmixBuffers(short, { sampleRateHz: RATE, layout, settings })).channels;

  for (const layout of ['5.1', '9.1.6']) {
    const speakers = upmix(short, layout);
    const own = [...placed.keys()].filter((i) => placed[i].layout === layout);
    const feeds = own.map((i) => speakers[placed[i].speaker]);
    const expected = gains[0].map((_, acn) =>
      mixed(
        feeds,
        own.map((i) => gains[i][acn]),
      ),
    );
    expected[0] = plus(expected[0], speakers.LFE, 10 ** (10 / 20));
    for (const order of [1, 2, 3]) {
      const channels = await encode(layout, { ambisonics: order });
      expect(channels).toHaveLength((order + 1) ** 2);
      for (const [acn, channel] of channels.entries())
        expect(peak(plus(channel, expected[acn], -1)), `${layout} ACN${acn}`).toBeLessThan(1e-6);
    }
  }

  const heardAt = { l: 'M+030', rs: 'M-090', lrs: 'M+135', rtf: 'U-045', ltr: 'U+135' };
  for (const [speaker, name] of Object.entries(heardAt)) {
    const field = await encode('7.1.4', { ambisonics: 3, [`solo-${speaker}`]: true });
    const energies = Object.values(decoder).map((row) => energy(mixed(field, row)));
    expect(Object.keys(decoder)[energies.indexOf(Math.max(...energies))]).toBe(name);
  }
});

test('a file has the samples of a plugin, no mask, and labels that the reader knows', () => {
  const report = json('render in.wav second.wav --layout 7.1.4 --set ambisonics=2');
  expect(report).toMatchObject({ layout: 'ambix-2', monitorLayout: '7.1.4' });
  expect(report.speakers.join(' ')).toBe('ACN0 ACN1 ACN2 ACN3 ACN4 ACN5 ACN6 ACN7 ACN8');
  const bus = Object.values(upmix(input, '7.1.4', { ambisonics: 2 }));
  expect(differenceDb(read('second.wav'), bus.slice(0, 9))).toBeLessThan(-120);
  expect(peak(...bus.slice(9))).toBe(0);
  const bytes = readFileSync(at('second.wav'));
  expect(bytes.readUInt32LE(bytes.indexOf('fmt ') + 28)).toBe(0);
  expect(bytes.includes('<FUNCTION>ACN8-SOA</FUNCTION>')).toBe(true);
  expectRefusal('render second.wav again.wav --layout 9.1.6', 'it is Ambisonics');
});

test('a bus that is too narrow plays its speakers, and a monitor comes first', () => {
  const short = scene(4096);
  const same = (layout, settings) =>
    differenceDb(...[2, 'off'].map((ambisonics) => Object.values(upmix(short, layout, { ...settings, ambisonics }))));
  expect([same('7.1', {}), same('7.1.4', { monitor: 'binaural' })]).toEqual([-200, -200]);
});

test('loudness is that of W, the limiter holds every channel, and stems and split files add up', () => {
  const report = json('render in.wav loud.wav --set ambisonics=1 --loudness -12 --true-peak -3 --stems --split');
  expect(report.limiter).toBeDefined();
  const [mix, dialogue, me] = ['', '.dialogue', '.me'].map((stem) =>
    joined([0, 1, 2, 3].flatMap((acn) => read(`loud${stem}.ACN${acn}.wav`))),
  );
  expect(Math.abs(peerLoudness(at('loud.ACN0.wav')).lufs + 12)).toBeLessThan(0.2);
  expect(20 * Math.log10(peak(mix))).toBeLessThanOrEqual(-3);
  expect(differenceDb([plus(dialogue, me)], [mix])).toBeLessThan(-120);
});

test.each([
  ['out.flac', 'only WAV can be labelled as Ambisonics, and this is .flac'],
  ['out.wav --adm', '--adm is for speakers'],
  ['out.wav --order film', '--order is for speakers'],
  ['out.wav --spec ebu-r128', 'a spec is about speakers'],
  ['out.wav --layout mono', 'wider than mono'],
  ['out.wav --set monitor=binaural', 'monitor=speakers'],
  ['out.wav --set bypass=on', 'bypass=off'],
])('%s is refused', (rest, cause) => expectRefusal(`render in.wav ${rest} --set ambisonics=1`, cause));
