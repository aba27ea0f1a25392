import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../bundle/project.ts';
import { launchBrowser } from '../support/browser.ts';

const PAGE = `<button>Play</button><script type="module">
  import { createUpmixerNode } from './browser.js';
  const context = new AudioContext();
  const source = new OscillatorNode(context);
  const analyser = new AnalyserNode(context);
  const upmixer = await createUpmixerNode(context, { layout: 'stereo' });
  source.connect(upmixer).connect(analyser);
  source.start();
  document.querySelector('button').onclick = () => context.resume();
  window.peak = () => {
    const samples = new Float32Array(analyser.fftSize);
    analyser.getFloatTimeDomainData(samples);
    return Math.max(...samples);
  };
  window.upmixer = upmixer;
</script>`;

test('a playing node follows `set`, refuses a wrong value, and falls silent on `close`', async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.route('**/*.js', (route) =>
    route.fulfill({ path: join(ROOT, 'dist/stream', new URL(route.request().url()).pathname) }),
  );
  await page.route('**/index.html', (route) => route.fulfill({ contentType: 'text/html', body: PAGE }));
  await page.goto('http://localhost/index.html');
  await page.waitForFunction('window.upmixer');
  await page.getByRole('button').click();
  const peak = () => expect.poll(() => page.evaluate('peak()'), { timeout: 30_000 });
  await peak().toBeCloseTo(1, 2);
  await page.evaluate("upmixer.set({ 'output-gain': -20 })");
  await peak().toBeCloseTo(0.1, 2);
  await expect(page.evaluate("upmixer.set({ 'trim-l': 99 })")).rejects.toThrow('trim-l takes');
  await page.evaluate('upmixer.close()');
  await peak().toBe(0);
});
