import { afterAll, expect, test } from 'vitest';
import { SPEAKER } from '../../dsp-ts/layouts.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { COLOURS } from '../../ui-webview/colours.ts';
import { launchBrowser } from '../support/browser.ts';
import { openPluginPage } from '../support/page.ts';

const browser = await launchBrowser();
afterAll(() => browser.close());

/** The page's time stands still, until the test moves it. */
async function openPaused() {
  const opened = await openPluginPage(browser);
  await opened.page.clock.install({ time: 0 });
  await opened.page.clock.pauseAt(3_600_000);
  return opened;
}

/** Almost four seconds of a centre with an RMS of −30 dB and peaks of −12 dB, from a pair with this correlation. */
function sound(correlation) {
  const frame = new Float32Array(FRAME.length);
  frame[FRAME.seconds] = 0.9;
  frame[FRAME.powers + SPEAKER.C] = 10 ** (-30 / 10);
  frame[FRAME.peaks + SPEAKER.C] = 10 ** (-12 / 20);
  frame.set([1, 1, correlation], FRAME.pairPowers);
  return { type: 'meters', frames: Buffer.concat(Array(4).fill(Buffer.from(frame.buffer))).toString('base64') };
}

/** The shares of a meter's canvas that have any ink, and that have this colour at full strength. */
function inkOf(page, name, colour) {
  const canvas = page.getByRole('meter', { name, exact: true }).locator('..').locator('canvas');
  return canvas.evaluate((element, solid) => {
    const { data } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
    const pixels = Array.from({ length: data.length / 4 }, (_, i) => data.subarray(4 * i, 4 * i + 4));
    const shareOf = (fits) => pixels.filter(fits).length / pixels.length;
    return [shareOf((pixel) => pixel[3] > 0), shareOf((pixel) => pixel.join(' ') === solid)];
  }, `${COLOURS[colour]} 255`);
}

const near = (share) => expect.closeTo(share, 1.7);
const heightOf = (levelDb) => near((levelDb + 60) / 63);

test('the bars stand at their levels, at any size, and fall when the host stops', async () => {
  const { page, tell } = await openPaused();
  const centre = () => expect.poll(() => inkOf(page, 'C level', 'ear'), { timeout: 30_000 });
  await tell(sound(1));
  await centre().toEqual([heightOf(-12), heightOf(-30)]);
  expect(await inkOf(page, 'L level', 'ear')).toEqual([0, 0]);
  await page.setViewportSize({ width: 1500, height: 1000 });
  await centre().toEqual([heightOf(-12), heightOf(-30)]);
  await page.clock.runFor(6000);
  await centre().toEqual([0, 0]);
});

test('frames that come too soon to be drawn are drawn later, and a negative correlation is red', async () => {
  const { page, tell } = await openPaused();
  const gauge = (colour) => expect.poll(() => inkOf(page, 'Correlation', colour), { timeout: 30_000 });
  await tell(sound(1));
  await tell(sound(-0.5));
  await page.clock.runFor(100);
  await gauge('alarm').toEqual([near(0.25), near(0.25)]);
});
