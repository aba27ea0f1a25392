import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { music, readingVoice, trackPath } from '../quality/material.ts';
import { launchBrowser } from '../support/browser.ts';
import { bounce, temporaryFolder, writeWav } from '../support/files.ts';
import { button, choosePreset, dragBy, knob, newPage, openTab, savePreset, shown } from '../support/page.ts';
import { startPreview } from '../support/preview.ts';
import { cut, differenceDb, noise, peak, RATE, silence, sine } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const browser = await launchBrowser();
afterAll(() => browser.close());

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const near = (levelDb) => expect.closeTo(levelDb, 0);
const SILENT = -80;
const HEADROOM_DB = 9;

/** Whole periods, so that it loops without a click. Its peak is −12 dBFS. */
const TONE = sine(RATE, 1000);

/** Runs in the page: a device of so many channels, whose outputs the test can read. */
function mockDevice(channels) {
  const real = Object.getOwnPropertyDescriptor(BaseAudioContext.prototype, 'destination').get;
  let device;
  Object.defineProperty(BaseAudioContext.prototype, 'destination', {
    get() {
      if (device) return device;
      device = Object.assign(new GainNode(this), { maxChannelCount: channels });
      device.connect(real.call(this));
      const splitter = device.connect(new ChannelSplitterNode(this, { numberOfOutputs: channels }));
      const taps = Array.from({ length: channels }, (_, i) => splitter.connect(new AnalyserNode(this), i));
      window.devicePeaksDb = () =>
        taps.map((tap) => {
          const samples = new Float32Array(tap.fftSize);
          tap.getFloatTimeDomainData(samples);
          return Math.max(-80, 20 * Math.log10(Math.max(...samples)));
        });
      return device;
    },
  });
}

async function openPreview(args, channels, env = {}) {
  const address = await startPreview([...args, '--no-open'], env);
  const page = await newPage(browser);
  const loads = [];
  page.on('request', (request) => request.url().startsWith('http') && loads.push(request.url().replace(address, './')));
  await page.addInitScript(mockDevice, channels);
  await page.goto(address);
  await page.getByRole('tablist', { name: 'Pages' }).waitFor();
  return { page, loads, heard: () => page.evaluate(() => window.devicePeaksDb()) };
}

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], fileName));
      return transfer;
    },
    [name, bytes.toString('base64')],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

const meter = async (page, name) => Number(await page.getByRole('meter', { name, exact: true }).getAttribute('value'));

const inkOf = (page, name) =>
  page.getByRole('img', { name }).evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((part, i) => i % 4 === 3 && part > 0).length;
  });

test('a file plays on a multichannel device, the meters move, and knobs, presets and undo change the audio', async () => {
  const file = writeWav(join(temporaryFolder(onTestFinished), 'tone.wav'), [TONE, TONE]);
  const { page, heard, loads } = await openPreview([file], 6);
  expect([await meter(page, 'C level'), await inkOf(page, 'energy'), await inkOf(page, 'Goniometer')]).toEqual([
    -60, 0, 0,
  ]);

  await button(page, 'Play').click();
  const inCentre = [SILENT, SILENT, near(-9), SILENT, SILENT, SILENT];
  await eventually(heard).toEqual(inCentre);
  await eventually(() => meter(page, 'C level')).toEqual(near(-9));
  expect(await meter(page, 'Correlation')).toBeCloseTo(1);
  expect(Math.min(await inkOf(page, 'energy'), await inkOf(page, 'Goniometer'))).toBeGreaterThan(100);
  await eventually(() => page.getByRole('row', { name: 'Short-term' }).getByRole('cell').allTextContents()).toEqual([
    '−12.0',
    '−12.0',
    '0.0',
  ]);
  await page.getByText('Exact', { exact: true }).waitFor();

  await openTab(page, 'Centre and dialogue');
  await dragBy(knob(page, 'Centre amount'), -250, 0);
  await eventually(heard).toEqual([near(-12), near(-12), SILENT, SILENT, SILENT, SILENT]);
  await button(page, 'Undo').click();
  await eventually(heard).toEqual(inCentre);

  await choosePreset(page, 'spread');
  await eventually(async () => (await heard())[4]).toBeGreaterThan(-25);
  await eventually(() => page.getByText('Exact', { exact: true }).count()).toBe(0);
  await button(page, 'Undo').click();
  await eventually(heard).toEqual(inCentre);

  await openTab(page, 'Output');
  await knob(page, 'Output gain').press('End');
  await button(page, 'C went over').waitFor();
  await page.getByRole('radio', { name: 'Live' }).click();
  await eventually(() => page.getByLabel('Reported latency').textContent()).toMatch(/^5\.0 ms/);
  await page.keyboard.press('Space');
  await eventually(heard).toEqual(Array(6).fill(SILENT));
  await button(page, 'C went over').click();
  await button(page, 'C has not gone over').waitFor();
  expect(new Set(loads)).toEqual(new Set(['./', './file', './presets']));
});

test('on two channels, a dropped bed is heard binaurally; a file that will not play is named', async () => {
  const folder = temporaryFolder(onTestFinished);
  const bed = (count) => Array.from({ length: count }, (_, i) => (i === 4 ? TONE : silence(RATE)));
  const { page, heard } = await openPreview(['--layout', '5.1'], 2);
  await page.getByText('Drop an audio file here').click();
  await drop(page, 'bed.wav', readFileSync(writeWav(join(folder, 'bed.wav'), bed(6), { layout: '5.1' })));
  await eventually(() => meter(page, 'Ls level')).toEqual(near(-12));
  expect(await page.getByRole('radio', { name: 'Binaural' }).isChecked()).toBe(true);
  const ears = Object.values(upmix(bed(6), '5.1', { source: '5.1', monitor: 'binaural' })).slice(0, 2);
  const expected = ears.map((ear) =>
    near(20 * Math.log10(Math.max(...ear.subarray(RATE / 2, RATE / 2 + 2048))) - HEADROOM_DB),
  );
  await eventually(heard).toEqual(expected);

  await drop(page, 'notes.txt', Buffer.from('no audio'));
  await page.getByText('Could not play notes.txt: it is not a WAV file').waitFor();
  await drop(page, 'three.wav', readFileSync(writeWav(join(folder, 'three.wav'), bed(3), { layout: '2.1' })));
  await page.getByText('Could not play three.wav: it is 2.1').waitFor();
  await eventually(heard).toEqual(expected);

  await drop(page, 'quad.wav', readFileSync(writeWav(join(folder, 'quad.wav'), bed(5).slice(1), { layout: 'quad' })));
  await eventually(() => meter(page, 'Rs level')).toEqual(near(-12));
  expect(await page.getByLabel('Source', { exact: true }).inputValue()).toBe('quad');

  // Stereo is the fold-down, on the speakers.
  await page.getByLabel('Layout', { exact: true }).selectOption('stereo');
  await eventually(heard).toEqual([SILENT, near(-15)]);
  expect(await page.getByRole('radio', { name: 'Speakers' }).isChecked()).toBe(true);
});

test("the monitor that the preview picks doesn't overload, and the user's own monitor and layout stay", async () => {
  const folder = temporaryFolder(onTestFinished);
  const master = cut(music(trackPath(2)), 0, RATE);
  const gain = 1 / Math.max(...master.map((side) => peak(side)));
  const loud = master.map((side) => side.map((sample) => Math.tanh(2 * gain * sample)));
  const ears = upmix(loud, '7.1.4', { monitor: 'binaural' });
  const overDb = 20 * Math.log10(Math.max(peak(ears.L), peak(ears.R)));
  expect(overDb).toBeGreaterThan(2);

  const { page, heard } = await openPreview([writeWav(join(folder, 'loud.wav'), loud)], 2);
  const layout = page.getByLabel('Layout', { exact: true });
  const monitor = (name) => page.getByRole('radio', { name, exact: true });
  const speakers = () => page.getByRole('button', { name: / speaker$/ }).count();
  await button(page, 'Play').click();
  const loudest = async () => Math.max(await meter(page, 'Monitor L level'), await meter(page, 'Monitor R level'));
  await eventually(loudest).toBeGreaterThan(overDb - HEADROOM_DB - 1);
  expect(await button(page, /^Monitor . went over/).count()).toBe(0);

  await drop(page, 'left.wav', readFileSync(writeWav(join(folder, 'left.wav'), [TONE, silence(RATE)])));
  await layout.selectOption('stereo');
  await eventually(heard).toEqual([near(-12), SILENT]);
  await monitor('Binaural').click();
  await page.getByText('Monitor −9 dB').waitFor();
  expect(await speakers()).toBe(2);

  await monitor('Speakers').click();
  await layout.selectOption('quad');
  await drop(page, 'bed.wav', readFileSync(writeWav(join(folder, 'bed.wav'), Array(6).fill(TONE), { layout: '5.1' })));
  await page.getByText('5.1 doesn’t fit in quad').waitFor();
  await drop(page, 'left.wav', readFileSync(join(folder, 'left.wav')));
  await eventually(() => layout.inputValue()).toBe('quad');
  expect([await monitor('Speakers').isChecked(), await speakers()]).toEqual([true, 4]);
});

test('a file that is loading is named, the last drop wins, and each file is a new programme', async () => {
  const folder = temporaryFolder(onTestFinished);
  const fileOf = (name, channels) => readFileSync(writeWav(join(folder, name), channels, { rate: 44100 }));
  const { page, heard } = await openPreview(['--layout', 'stereo'], 2);
  // The browser takes as long over the first file as the test likes.
  await page.evaluate(() => {
    const decode = AudioContext.prototype.decodeAudioData;
    AudioContext.prototype.decodeAudioData = async function (bytes) {
      AudioContext.prototype.decodeAudioData = decode;
      const buffer = await decode.call(this, bytes);
      await new Promise((resolve) => Object.assign(window, { release: resolve }));
      return buffer;
    };
  });
  const title = page.getByRole('region', { name: 'Transport' }).getByRole('status');
  await drop(page, 'slow.wav', fileOf('slow.wav', [TONE, silence(RATE)]));
  await page.waitForFunction(() => window.release !== undefined);
  expect(await title.textContent()).toBe('Loading slow.wav…');
  await drop(page, 'last.wav', fileOf('last.wav', [silence(RATE), TONE]));
  await eventually(() => title.textContent()).toBe('last.wav');
  await page.evaluate(() => window.release());
  await eventually(heard).toEqual([SILENT, near(-12)]);
  expect(await title.textContent()).toBe('last.wav');

  const faults = page.getByRole('list', { name: 'Source faults' });
  const sound = noise(RATE);
  await drop(page, 'healthy.wav', fileOf('healthy.wav', [sound, sound]));
  await faults.getByText('No faults found').waitFor();
  // It is silent, so only a detector that has forgotten the last file has anything left to listen for.
  await drop(page, 'silent.wav', fileOf('silent.wav', [silence(RATE), silence(RATE)]));
  await faults.getByText('Listening').waitFor();
  await drop(page, 'inverted.wav', fileOf('inverted.wav', [sound, sound.map((sample) => -sample)]));
  await faults.getByText('Polarity inverted').waitFor();
});

test('the hold steers mono to its target, and Keep leaves it there', async () => {
  const file = writeWav(join(temporaryFolder(onTestFinished), 'noise.wav'), [noise(RATE)]);
  const { page } = await openPreview([file, '--preset', 'mono-room', '--set', 'room-correlation=0.8'], 6);
  await openTab(page, 'Source');
  await openTab(page, 'Room hold');
  expect(await button(page, 'Keep').isDisabled()).toBe(true);
  await knob(page, 'Settling time').press('Home');
  await page.getByRole('switch', { name: 'Correlation hold' }).click();
  await button(page, 'Play').click();
  // On noise the correlation is (1 − k²)/(1 + k²), where k is 2.5 λ.
  const lambda = expect.closeTo(1 / 3 / 2.5, 2);
  await eventually(async () => Number(await page.getByLabel('Steered lambda').textContent())).toEqual(lambda);
  await button(page, 'Keep').click();
  expect(await page.getByRole('switch', { name: 'Correlation hold' }).isChecked()).toBe(false);
  await openTab(page, 'Mono room');
  expect([await shown(page, 'Room lambda'), await shown(page, 'Room rho')].map(Number)).toEqual([lambda, lambda]);
  await eventually(() => meter(page, 'Correlation')).toEqual(expect.closeTo(0.8, 1));
});

test("the preview saves, replaces and deletes in the user's folder, and the command renders what it saves", async () => {
  const config = temporaryFolder(onTestFinished);
  const name = '<!--<script>$& mix';
  mkdirSync(join(config, 'upstage', 'presets'), { recursive: true });
  const stored = { format: 'upstage', version: 1, parameters: { 'centre-amount': 30 } };
  writeFileSync(join(config, 'upstage', 'presets', `${name}.json`), JSON.stringify(stored));
  const { page } = await openPreview(['--preset', 'dialogue', '--set', 'output-gain=-2'], 2, {
    XDG_CONFIG_HOME: config,
  });
  await button(page, 'Preset: dialogue, edited').waitFor();
  await openTab(page, 'Output');
  expect(await shown(page, 'Output gain')).toBe('−2.0 dB');
  await openTab(page, 'Centre and dialogue');
  expect(await shown(page, 'Centre width')).toBe('20 %');
  await choosePreset(page, name);
  await eventually(() => shown(page, 'Centre amount')).toBe('30 %');

  const presets = join(config, 'upstage', 'presets');
  await savePreset(page, 'Mine');
  await button(page, 'Preset: Mine').waitFor();
  const rendered = bounce(config, [TONE, TONE], ['--preset', join(presets, 'Mine.json')]);
  expect(differenceDb(rendered, Object.values(upmix([TONE, TONE], '5.1', stored.parameters)))).toBeLessThan(-120);

  await knob(page, 'Centre amount').press('Home');
  await savePreset(page, 'Mine');
  await eventually(() => JSON.parse(readFileSync(join(presets, 'Mine.json'))).parameters['centre-amount']).toBe(0);
  await page.reload();
  await choosePreset(page, 'Mine');
  await openTab(page, 'Centre and dialogue');
  await eventually(() => shown(page, 'Centre amount')).toBe('0 %');

  await button(page, /^Preset: /).click();
  await button(page, `Delete ${name}`).click();
  await button(page, 'Delete').press('Enter');
  await eventually(() => readdirSync(presets)).toEqual(['Mine.json']);
});

test('with the preset auto, each file gets the preset that a bounce would give it, and --set stays on top', async () => {
  const folder = temporaryFolder(onTestFinished);
  const talk = writeWav(join(folder, 'talk.wav'), cut([readingVoice()], 0, 3 * RATE));
  const song = writeWav(join(folder, 'song.wav'), cut(music(trackPath(11)), 0, 3 * RATE));
  const { page } = await openPreview([talk, '--preset', 'auto', '--set', 'speech-focus=40'], 6);
  await page.getByText('film, as it is talk').waitFor();
  await openTab(page, 'Centre and dialogue');
  expect(await shown(page, 'Speech focus')).toContain('40');
  await drop(page, 'song.wav', readFileSync(song));
  await page.getByText('music, as it has no picture or talk').waitFor();
  await button(page, /^Preset: music/).waitFor();
});
