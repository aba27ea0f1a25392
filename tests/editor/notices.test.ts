import { afterAll, expect, test } from 'vitest';
import { optionIndex } from '../../dsp-ts/settings/parameters.ts';
import { SMALLEST_EDITOR } from '../../ui-webview/bridge/limits.ts';
import { launchBrowser } from '../support/browser.ts';
import { DETECTING, mixOf, stereoOn } from '../support/changing.ts';
import { button, openPluginPage } from '../support/page.ts';
import { joined, RATE } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const browser = await launchBrowser();
afterAll(() => browser.close());

async function open(input, output) {
  const opened = await openPluginPage(browser, { viewport: SMALLEST_EDITOR, setup: { input, output } });
  const { page, tell } = opened;
  return {
    ...opened,
    notice: () => expect.poll(() => page.getByRole('status', { name: 'Notice' }).textContent(), { timeout: 30_000 }),
    /** Sends the meters of the real chain. */
    async play(channels, settings = {}) {
      const meterFrames = [];
      upmix(channels, output, settings, { meterFrames });
      await tell({ type: 'meters', frames: Buffer.from(joined(meterFrames).buffer).toString('base64') });
    },
  };
}

test('on an insert, channels that sound but are not heard are named, and one click has them detected', async () => {
  const { page, notice, play, requests } = await open('5.1', '5.1');
  await play(stereoOn('5.1', RATE / 4));
  await notice().toBe('');
  await play(mixOf('5.1', RATE / 4));
  await notice().toBe('Input C, LFE, Ls, Rs carry sound, but aren’t heard: the source is stereo.');
  await button(page, 'Detect').click();
  expect(await requests()).toContainEqual({ type: 'change', id: 'source-detect', value: 1 });
  await play(mixOf('5.1', RATE / 4), DETECTING);
  await notice().toBe('');
  expect(await page.locator('.route').textContent()).toBe('5.1 to 5.1');
});

test('a bed that is only stereo is said to be so, until its other channels sound', async () => {
  const { notice, play } = await open('5.1', '7.1');
  await play(stereoOn('5.1', 3 * RATE));
  await notice().toMatch(/^Only L and R of this 5.1 input carry sound/);
  await play(mixOf('5.1', RATE / 4));
  await notice().toBe('');
});

test('Ambisonics says when the bus is too narrow for its order', async () => {
  const { page, notice, tell } = await open('stereo', '7.1');
  await tell({ type: 'values', values: { ambisonics: 2 }, heard: 0 });
  await notice().toBe('Ambisonics is off: order 2 needs 9 outputs, and this bus has 8.');
  await tell({ type: 'values', values: { ambisonics: 1 }, heard: 0 });
  await notice().toBe('');
  expect(await page.getByLabel('Monitor layout', { exact: true }).isVisible()).toBe(true);
});

test('Upstage Stereo says why it changes nothing, until a monitor plays a layout from the whole list', async () => {
  const { page, notice, tell, requests } = await open('stereo', 'stereo');
  await notice().toMatch(/the upmix changes nothing/);
  await tell({ type: 'values', values: { monitor: optionIndex('monitor', 'binaural') }, heard: 0 });
  await notice().toBe('');
  await page.getByLabel('Monitor layout', { exact: true }).selectOption('7.0.6');
  const value = optionIndex('monitor-layout-more', '7.0.6');
  expect(await requests()).toContainEqual({ type: 'change', id: 'monitor-layout-more', value });
  expect(await page.locator('.route').textContent()).toBe('Stereo to 7.0.6');
});
