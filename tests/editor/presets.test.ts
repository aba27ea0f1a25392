import { afterAll, expect, test } from 'vitest';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { launchBrowser } from '../support/browser.ts';
import { FORMATS, openPlugin } from '../support/host.ts';
import { chooseInHost } from '../support/host-presets.ts';
import { button, choosePreset, dragBy, knob, openPluginPage, savePreset, shown } from '../support/page.ts';

const browser = await launchBrowser();
afterAll(() => browser.close());

const title = (page) => button(page, /^Preset: /).getAttribute('aria-label');
const changes = (requests) =>
  Object.fromEntries(requests.filter(({ type }) => type === 'change').map(({ id, value }) => [id, value]));
const file = (parameters) => JSON.stringify({ format: 'upstage', version: 1, parameters });

test('a factory preset sets the sound, and leaves the monitor, the source and the latency', async () => {
  const { page, tell, requests } = await openPluginPage(browser);
  await tell({ type: 'values', values: { monitor: 2, latency: 1, source: 1, 'solo-c': 1, 'trim-l': 3 }, heard: 0 });
  expect(await title(page)).toBe('Preset: natural, edited');
  await choosePreset(page, 'classic');
  expect(changes(await requests())).toEqual({ method: 1, 'exact-downmix': 0, 'trim-l': 0 });
  expect(await title(page)).toBe('Preset: classic');
  await button(page, 'Previous preset').click();
  expect(await title(page)).toBe('Preset: dialogue');
});

test.each(FORMATS)("a preset from a %s host's browser does what the editor's does, and is named", async (format) => {
  const { page, tell, requests } = await openPluginPage(browser);
  const plugin = await openPlugin(format);
  const before = { monitor: 2, latency: 1, 'solo-c': 1, 'trim-l': 3, 'matrix-encode': 1, 'matrix-shift': 1 };
  await plugin.set(before);
  await tell({ type: 'values', values: before, heard: 0 });
  await page.getByRole('tab').last().click();
  await page.getByRole('radio', { name: 'B', exact: true }).click();
  const memoIn = (sent) => sent.findLast(({ type }) => type === 'remember').memo;
  const editor = { width: 1000, height: 600, memo: memoIn(await requests()) };
  await plugin.load(JSON.stringify({ ...JSON.parse(await plugin.save()), editor }));

  const viewer = await openPluginPage(browser);
  const values = await plugin.values();
  for (const { name } of PRESETS) {
    await choosePreset(page, name);
    const sent = await requests();
    await chooseInHost(plugin, name);
    expect(await plugin.values()).toEqual(Object.assign(values, changes(sent)));
    const { memo, ...size } = JSON.parse(await plugin.save()).editor;
    expect([JSON.parse(memo), size]).toEqual([JSON.parse(memoIn(sent)), { width: 1000, height: 600 }]);
    await viewer.tell({ type: 'values', values, heard: 0 });
    await viewer.tell({ type: 'memo', memo });
    expect(await title(viewer.page)).toBe(`Preset: ${name}`);
  }
});

test('undo and redo go by gesture and by preset, and pass over the monitor', async () => {
  const { page } = await openPluginPage(browser);
  const state = async () => [await title(page), await shown(page, 'Surround amount')];
  await dragBy(knob(page, 'Surround amount'), 0, -42);
  await choosePreset(page, 'dialogue');
  await page.getByRole('radio', { name: 'Fold-down' }).click();
  await button(page, 'Undo').click();
  expect(await state()).toEqual(['Preset: natural, edited', '140 %']);
  await page.keyboard.press('Control+z');
  expect(await state()).toEqual(['Preset: natural', '100 %']);
  expect(await button(page, 'Undo').isDisabled()).toBe(true);
  expect(await page.getByRole('radio', { name: 'Fold-down' }).isChecked()).toBe(true);
  await button(page, 'Redo').click();
  await page.keyboard.press('Control+Shift+z');
  expect(await state()).toEqual(['Preset: dialogue', '55 %']);
  await button(page, 'Undo').click();
  await knob(page, 'Surround amount').press('End');
  expect(await button(page, 'Redo').isDisabled()).toBe(true);
});

test('A and B each keep a sound, also for the next editor', async () => {
  const { page, requests } = await openPluginPage(browser);
  const hear = async (on, side) => {
    await on.getByRole('radio', { name: side, exact: true }).click();
    return [await title(on), await shown(on, 'Surround amount')];
  };
  await choosePreset(page, 'dialogue');
  expect(await hear(page, 'B')).toEqual(['Preset: dialogue', '55 %']);
  await knob(page, 'Surround amount').press('End');
  expect(await hear(page, 'A')).toEqual(['Preset: dialogue', '55 %']);
  const { memo } = (await requests()).findLast(({ type }) => type === 'remember');
  await button(page, 'Copy A to B').click();
  expect(await hear(page, 'B')).toEqual(['Preset: dialogue', '55 %']);

  const next = await openPluginPage(browser);
  await next.tell({ type: 'memo', memo });
  expect(await hear(next.page, 'B')).toEqual(['Preset: dialogue, edited', '200 %']);
});

test('a memo that makes no sense gives a fresh editor', async () => {
  const { page, tell } = await openPluginPage(browser);
  for (const memo of ['', '{', '[]', '{"tab":"Gone","preset":5,"other":{"sound":1}}']) {
    await tell({ type: 'memo', memo });
    expect([await title(page), await shown(page, 'Surround amount')]).toEqual(['Preset: natural', '100 %']);
  }
});

test('saving writes a preset file, and replaces one only if it says so', async () => {
  const { page, tell, requests } = await openPluginPage(browser);
  await tell({ type: 'values', values: { method: 2, 'trim-c': -1.5, 'bass-redirect': 1, monitor: 2 }, heard: 0 });
  await savePreset(page, ' My mix ');
  const { text, ...saved } = (await requests()).at(-1);
  expect(saved).toEqual({ type: 'savePreset', name: 'My mix', replace: false });
  expect(JSON.parse(text)).toEqual(JSON.parse(file({ method: 'spread', 'trim-c': -1.5, 'bass-redirect': true })));
  expect(await title(page)).toBe('Preset: natural, edited');
  await tell({ type: 'saved', name: 'My mix' });
  await tell({ type: 'presets', folder: '', names: ['My mix'] });
  expect(await title(page)).toBe('Preset: My mix');

  await button(page, /^Preset: /).click();
  for (const name of ['Spread', '../up', '.hidden', '']) {
    await page.getByLabel('Preset name').fill(name);
    expect(await button(page, 'Save').isDisabled(), name).toBe(true);
  }
  await button(page, 'Delete My mix').click();
  expect((await requests()).map(({ type }) => type)).not.toContain('deletePreset');
  await button(page, 'Delete').click();
  await page.getByLabel('Preset name').fill('My mix');
  await button(page, 'Replace').click();
  await tell({ type: 'preset', name: 'My mix', bytes: btoa(text) });
  expect((await requests()).filter(({ type }) => type !== 'loadPreset')).toMatchObject([
    { type: 'deletePreset', name: 'My mix' },
    { replace: true },
  ]);
});

test('a preset file loads whole or not at all', async () => {
  const { page, requests } = await openPluginPage(browser);
  const open = async (name, buffer) => {
    await button(page, /^Preset: /).click();
    await page.locator('[type=file]').setInputFiles({ name, mimeType: 'application/json', buffer });
  };
  await open('bad.json', Buffer.from(file({ 'trim-c': 1, 'centre-amount': 500 })));
  await page.getByText('“bad” was not loaded: centre-amount takes 0 to 100 %').waitFor();
  await open('Film.json', Buffer.from(`\ufeff${file({ 'centre-amount': 50, latency: 'live' })}`, 'utf16le'));
  await button(page, 'Preset: Film').waitFor();
  expect(changes(await requests())).toEqual({ 'centre-amount': 50, latency: 1 });
});

test("a preset's name is text, wherever it is shown", async () => {
  const { page, tell } = await openPluginPage(browser);
  const name = '<img src=x onerror="document.title=1"><b>&amp;';
  await tell({ type: 'presets', folder: name, names: [name] });
  await tell({ type: 'preset', name, bytes: btoa(file({})) });
  await tell({ type: 'preset', name, bytes: btoa('junk') });
  await button(page, /^Preset: /).click();
  expect(await page.getByText(name).count()).toBe(4);
  expect([await page.locator('img').count(), await page.title()]).toEqual([0, 'Upstage']);
});
