// What the editor says of its own settings, and what its presets keep of them.

import { execFileSync } from 'node:child_process';
import { afterAll, expect, test } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { valuesOf, writeSettings } from '../../dsp-ts/settings/state.ts';
import { SMALLEST_EDITOR } from '../../ui-webview/bridge/limits.ts';
import { CURVES } from '../../ui-webview/curves/curves.ts';
import { PAGES } from '../../ui-webview/panels/pages.ts';
import { launchBrowser } from '../support/browser.ts';
import { mixOf } from '../support/changing.ts';
import { upstage } from '../support/files.ts';
import { button, choosePreset, knob, newPage, openPluginPage, openTab, shown } from '../support/page.ts';
import { startPreview } from '../support/preview.ts';
import { differenceDb, joined, peak, RATE, scene, sine } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { workspace } from '../support/workspace.ts';

const browser = await launchBrowser();
afterAll(() => browser.close());

const { at, write, read } = workspace();
const eventually = (ask) => expect.poll(ask, { timeout: 30_000 });

async function open(output = '5.1') {
  const opened = await openPluginPage(browser, { viewport: SMALLEST_EDITOR, setup: { output } });
  const { page, tell } = opened;
  const setup = { type: 'setup', sampleRateHz: RATE, latencyFrames: 0, active: true, fault: '' };
  return {
    ...opened,
    connect: (input, bus) => tell({ ...setup, input, output: bus }),
    /** As a host that has loaded a state. */
    restore(settings) {
      const values = valuesOf(settings);
      return tell({
        type: 'values',
        values: Object.fromEntries(PARAMETERS.map(({ id }, i) => [id, values[i]])),
        heard: 1e6,
      });
    },
    /** Sends the meters of the real chain. */
    play(channels, settings) {
      const meterFrames = [];
      upmix(channels, output, settings, { meterFrames });
      return tell({ type: 'meters', frames: Buffer.from(joined(meterFrames).buffer).toString('base64') });
    },
    focused: () =>
      page.evaluate(() => document.activeElement.getAttribute('aria-label') ?? document.activeElement.textContent),
    openBrowser: () => button(page, /^Preset: /).click(),
  };
}

const changesIn = (requests) =>
  Object.fromEntries(requests.filter(({ type }) => type === 'change').map(({ id, value }) => [id, value]));

test('controls that do nothing are dimmed and say why, and plots say what they follow', async () => {
  const { page, tell, restore } = await open();
  const method = page.getByRole('radiogroup', { name: 'Method', exact: true });
  const why = (control) =>
    control.evaluate((element) => [
      getComputedStyle(element).opacity < 1,
      element.getAttribute('aria-description').match(/^No effect now, because (.*)\./)?.[1],
    ]);
  expect(await why(knob(page, 'Surround amount'))).toEqual([false, undefined]);
  expect(await why(knob(page, 'Height amount'))).toEqual([true, '5.1 has no top speakers']);
  expect(await page.getByText('Dimmed: 5.1 has no top speakers').isVisible()).toBe(true);
  await knob(page, 'Height amount').press('End');
  expect(await shown(page, 'Height amount'), 'it can still be set').toBe('200 %');

  await restore({ method: 'spread' });
  await openTab(page, 'Spread');
  expect(await why(knob(page, 'Dynamics range'))).toEqual([true, 'Dynamics is off']);
  await page.getByRole('radio', { name: 'Cuts' }).click();
  expect(await why(knob(page, 'Dynamics range'))).toEqual([false, undefined]);
  await openTab(page, 'Centre and dialogue');
  expect(await why(knob(page, 'Centre width'))).toEqual([true, 'Method is spread']);
  expect(await why(knob(page, 'Dialogue level'))).toEqual([true, 'Method is spread, and Speech focus is 0 %']);
  await choosePreset(page, 'matrix');
  expect(await why(method)).toEqual([true, 'Decode Lt/Rt is on']);

  const followed = {};
  for (const tab of ['Surrounds', 'Widener', 'Spread', 'Mono bands', 'Mono room', 'Room hold']) {
    await tell({ type: 'memo', memo: JSON.stringify({ tab }) });
    followed[tab] = await page
      .locator('.plot')
      .getByText(/^Follows /)
      .textContent();
  }
  expect(followed.Surrounds).toBe(
    'Follows Method, Surround low cut, Surround high cut, Height low cut, Height high cut',
  );
  for (const tab of ['Widener', 'Spread', 'Mono bands', 'Mono room'])
    expect(followed[tab].split(', ')).toHaveLength(CURVES[tab].follows.length);
});

test("the speakers' true peak stands apart from the monitor's, and a speech solo shows on every page", async () => {
  const { page, restore, play, requests } = await open();
  const peakIn = (name) => eventually(() => page.getByRole('row', { name }).getByRole('cell').nth(1).textContent());
  const centred = sine(RATE / 2, 1000, 10 ** (-1 / 20)).map(
    (sample, i) => sample * Math.sin((2 * Math.PI * i) / RATE) ** 2,
  );
  expect(await page.getByRole('row', { name: 'Monitor' }).count()).toBe(0);
  await restore({ monitor: 'fold-down' });
  await play([centred, centred], { monitor: 'fold-down' });
  await peakIn('True peak').toBe('+2.0');
  await peakIn('Monitor').toBe('−1.0');

  await restore({ 'speech-solo': true, 'speech-mute': true, 'solo-c': true });
  for (const { name } of PAGES) {
    await openTab(page, name);
    expect(await page.getByRole('status', { name: 'Speech solo and mute' }).innerText()).toBe(
      'Speech soloed\nSpeech muted',
    );
  }
  await requests();
  await button(page, 'Hear all').click();
  expect(changesIn(await requests())).toEqual({ 'speech-solo': 0, 'speech-mute': 0, 'solo-c': 0 });
  expect(await page.evaluate(() => document.activeElement.type)).toBe('radio');
});

test('the keyboard keeps a place after Detect and Keep, and an error goes with the next try', async () => {
  const { page, tell, restore, connect, play, focused } = await open();
  await connect('5.1', '5.1');
  await play(mixOf('5.1', RATE / 4), {});
  await button(page, 'Detect').press('Enter');
  expect(await focused()).toBe('Source');
  const sources = await page.getByLabel('Source', { exact: true }).locator('option').allTextContents();
  expect(sources).toEqual(['Auto', 'Mono', 'Stereo', '5.0', '5.1', '7.0', '7.1', '3.0', 'Quad']);

  await restore({ 'mono-method': 'room', 'room-hold': true });
  await tell({ type: 'memo', memo: '{"tab":"Room hold"}' });
  const frame = new Float32Array(FRAME.length).fill(0.3, 0, FRAME.faults);
  await tell({ type: 'meters', frames: Buffer.from(frame.buffer).toString('base64') });
  await button(page, 'Keep').click();
  expect(await focused()).toBe('Correlation hold');

  const typeIn = async (text) => {
    await page.getByLabel('Target correlation, typed').fill(text);
    await page.keyboard.press('Enter');
    return page.getByRole('alert').textContent();
  };
  expect([await typeIn('wide'), await typeIn('0.5')]).toEqual([expect.stringContaining('is unchanged'), '']);
  await tell({ type: 'problem', text: 'The preset was not saved' });
  await choosePreset(page, 'film');
  expect(await page.getByRole('alert').textContent()).toBe('');
});

test('saving shows what it leaves out, includes what is ticked, and keeps what the replaced preset named', async () => {
  const { page, tell, restore, requests, openBrowser } = await open();
  const ticks = () =>
    page.getByRole('checkbox').evaluateAll((boxes) => boxes.map((box) => [box.parentElement.textContent, box.checked]));
  const saved = async () =>
    JSON.parse((await requests()).findLast(({ type }) => type === 'savePreset').text).parameters;
  const session = { limiter: true, ceiling: -6, source: 'quad', 'fold-centre': 0 };
  await restore({ 'output-gain': 12, ...session });
  await openBrowser();
  const listed = ['Source: quad', 'Centre fold: 0 dB', 'Limiter: on', 'Ceiling: −6.0 dB'];
  expect(await ticks()).toEqual(listed.map((text) => [text, false]));
  for (const text of ['Source: quad', 'Limiter: on']) await page.getByLabel(text).check();
  await page.getByLabel('Preset name').fill('Loud');
  await button(page, 'Save').click();
  const named = { 'output-gain': 12, source: 'auto', 'source-more': 'quad', limiter: true };
  expect(await saved()).toEqual(named);

  await tell({ type: 'presets', folder: '', names: ['Loud', 'Old'] });
  await openBrowser();
  await page.getByLabel('Preset name').fill('Old');
  await button(page, 'Replace').click();
  await tell({ type: 'preset', name: 'Old', bytes: btoa(writeSettings({ ceiling: -2, latency: 'studio' })) });
  expect(await saved()).toEqual({ 'output-gain': 12, ceiling: -6, latency: 'studio' });

  await restore({});
  await tell({ type: 'preset', name: 'Loud', bytes: btoa(writeSettings({ source: 'quad', limiter: true })) });
  expect(changesIn(await requests())).toEqual({ 'source-more': 2, limiter: 1 });
  await openBrowser();
  expect(await ticks()).toEqual([
    ['Source: quad', true],
    ['Limiter: on', true],
  ]);
  await page.keyboard.press('Escape');

  await restore({ 'matrix-encode': true, 'matrix-shift': true });
  await choosePreset(page, 'film');
  expect(changesIn(await requests())).toEqual({ 'speech-focus': 100, 'mono-method': 1 });
  expect(await button(page, /^Preset: /).getAttribute('aria-label')).toBe('Preset: film');
  const compare = await page.getByRole('radiogroup', { name: 'Compare' }).getAttribute('aria-description');
  expect(compare).toMatch(/They share .*latency.*limiter.*Lt\/Rt encoding/);
});

test("the browser opens at the current preset, keeps the keyboard, asks before it deletes, and loads the user's film", async () => {
  const { page, tell, requests, focused, openBrowser } = await open();
  const dialog = page.getByRole('dialog');
  const sent = async (wanted) => (await requests()).filter(({ type }) => type === wanted).map(({ name }) => name);
  await choosePreset(page, 'mono-room');
  await tell({ type: 'presets', folder: '', names: ['a', 'film'] });
  await openBrowser();
  expect(await focused()).toMatch(/^mono-room /);
  const [list, entry] = await Promise.all(
    [dialog.getByRole('list').first(), page.locator(':focus')].map((it) => it.boundingBox()),
  );
  expect(entry.y + entry.height).toBeLessThanOrEqual(list.y + list.height + 1);
  await button(page, 'Copy as command').press('Tab');
  expect(await focused()).toMatch(/^film /);
  await page.keyboard.press('Shift+Tab');
  expect(await focused()).toBe('Copy as command');

  await button(page, 'Delete a').dblclick();
  expect([await sent('deletePreset'), await focused()]).toEqual([[], 'Cancel']);
  await button(page, 'Delete').click();
  expect([await sent('deletePreset'), await focused()]).toEqual([['a'], 'film ']);
  await page.keyboard.press('Enter');
  expect(await sent('loadPreset')).toEqual(['film']);
  await tell({ type: 'preset', name: 'film', bytes: btoa(writeSettings({ 'surround-amount': 33 })) });
  expect(await shown(page, 'Surround amount')).toBe('33 %');
  await button(page, 'Previous preset').click();
  expect(await sent('loadPreset')).toEqual(['a']);
  await openBrowser();
  expect(await dialog.locator('[aria-current=true]').allTextContents()).toEqual(['film ']);
});

test('Copy as command gives a line that a shell runs, and that renders the samples which the chain plays', async () => {
  const { page, restore, connect, openBrowser } = await open();
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await openBrowser();
  const LOUD = { 'output-gain': 12, limiter: true, ceiling: -6, 'fold-centre': -4.5, 'spread-width': 1 / 3 };
  for (const [input, bus, settings] of [
    ['stereo', '5.1', { ...LOUD, method: 'spread', latency: 'live', ambisonics: '3' }],
    ['stereo', 'stereo', { monitor: 'binaural', 'monitor-layout': '7.0.4', 'matrix-encode': true, 'trim-c': -1e-7 }],
    ['5.1', '5.1', { 'matrix-encode': true, 'matrix-form': 'one-surround' }],
  ]) {
    await connect(input, bus);
    await restore(settings);
    await button(page, 'Copy as command').click();
    await page.getByLabel('Preset name').evaluate((field) => field.removeAttribute('maxlength'));
    await page.getByLabel('Preset name').fill('');
    await page.keyboard.press('Control+v');
    const line = await page.getByLabel('Preset name').inputValue();
    expect(line).toMatch(/^upstage render [\w .=+-]+$/);
    const sound = input === 'stereo' ? scene(RATE / 2) : mixOf(input, RATE / 2);
    write('in.wav', sound);
    const shell = `upstage() { "$NODE" "$COMMAND" "$@" --force; }; ${line}`;
    execFileSync('sh', ['-c', shell], {
      cwd: at(''),
      env: { ...process.env, NODE: process.execPath, COMMAND },
      stdio: 'pipe',
    });
    const rendered = read('out.wav');
    const played = Object.values(upmix(sound, bus, settings)).slice(0, rendered.length);
    expect(differenceDb(rendered, played), line).toBeLessThan(-120);
  }
});

test('a preset that is saved with the limiter on renders the samples which the chain plays', async () => {
  const env = { XDG_CONFIG_HOME: at('config') };
  const page = await newPage(browser);
  await page.goto(await startPreview(['--layout', '5.1', '--no-open'], env));
  await openTab(page, 'Output');
  await knob(page, 'Output gain').press('End');
  await page.getByRole('switch', { name: 'Limiter' }).click();
  await page.getByLabel('Ceiling, typed').fill('-6');
  await page.keyboard.press('Enter');
  await button(page, /^Preset: /).click();
  for (const text of ['Limiter: on', 'Ceiling: −6.0 dB']) await page.getByLabel(text).check();
  await page.getByLabel('Preset name').fill('Loud');
  await page.keyboard.press('Enter');
  await button(page, 'Preset: Loud').waitFor();

  const sound = scene(RATE / 2);
  const args = ['render', write('song.wav', sound), at('loud.wav'), '--preset', 'Loud'];
  expect(upstage(args, { env: { ...process.env, ...env } }).status).toBe(0);
  const played = Object.values(upmix(sound, '5.1', { 'output-gain': 12, limiter: true, ceiling: -6 }));
  expect(differenceDb(read('loud.wav'), played)).toBeLessThan(-120);
  expect(peak(...read('loud.wav'))).toBeCloseTo(10 ** (-6 / 20), 3);
});
