// Follows the recipe for a web player, in Chromium.

import { cpSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { ROOT } from '../../bundle/project.ts';
import { launchBrowser } from './browser.ts';
import { bounce, writeWav } from './files.ts';
import { kitchen, RECIPES } from './recipes.ts';
import { cut, differenceDb, RATE, scene } from './signals.ts';

export const WEB_PLAYER = 'A web player';

/** The page gets an offline context for its audio device, so that every sample can be read. */
const deviceScript = (channels: number): string => `
  window.AudioContext = class extends OfflineAudioContext {
    constructor() {
      super(${channels}, ${RATE / 2}, ${RATE});
      window.device = this;
    }
    async resume() {}
  };`;

const RECORD = `device.startRendering().then((sound) =>
  Array.from({ length: sound.numberOfChannels }, (_, i) => [...sound.getChannelData(i)]))`;

/** The manual's figure for `studio` at 48 kHz. */
const LATENCY_FRAMES = 2560;

/** Bundles the page from the package in this folder, and holds its sound to a bounce's, on six speakers and on two. */
export async function expectWebPlayerFrom(packageFolder: string): Promise<void> {
  const { at, follow, PATH } = kitchen(WEB_PLAYER);
  for (const name of ['package.json', 'dist/stream'])
    cpSync(join(packageFolder, name), at(`node_modules/upstage/${name}`), { recursive: true });
  for (const [, code, name] of RECIPES[WEB_PLAYER].matchAll(/```(?:js|html)\n((?:\/\/|<!--) (\S+).*?)```/gs))
    writeFileSync(at(name), code);
  const song = scene(RATE / 4);
  writeWav(at('song.wav'), song);
  const { status, stderr } = follow({ PATH: `${PATH}:${join(ROOT, 'node_modules', '.bin')}` });
  expect(status, stderr).toBe(0);
  // The engine is in it only once.
  expect(statSync(at('bundle.js')).size).toBeLessThan(
    1.5 * statSync(join(packageFolder, 'dist/stream/upmixer.js')).size,
  );

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  mkdirSync(at('bounces'));
  for (const [channels, args] of [
    [6, []],
    [2, ['--layout', 'stereo', '--set', 'monitor=binaural']],
  ] as const) {
    const page = await browser.newPage();
    await page.route('**', (route) => route.fulfill({ path: at(new URL(route.request().url()).pathname) }));
    await page.addInitScript(deviceScript(channels));
    await page.goto('http://localhost/index.html');
    await page.getByRole('button').click();
    const played = (await page.evaluate<number[][]>(RECORD)).map((samples) => Float32Array.from(samples));
    const expected = bounce(at('bounces'), song, args);
    expect(played).toHaveLength(expected.length);
    expect(differenceDb(cut(played, LATENCY_FRAMES, LATENCY_FRAMES + song[0].length), expected)).toBeLessThan(-100);
  }
}
