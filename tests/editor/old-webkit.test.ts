// The plugins' page on the oldest WebKit that shows it. What that lacks comes from MDN's compatibility data.

import { createRequire } from 'node:module';
import { parse, walk } from 'css-tree';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { OLDEST_SAFARI, pluginPage } from '../../bundle/page.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { launchBrowser } from '../support/browser.ts';
import { button, openPluginPage } from '../support/page.ts';

const { api, css, javascript } = createRequire(import.meta.url)('@mdn/browser-compat-data');
const html = await pluginPage();
const browser = await launchBrowser();
afterAll(() => browser.close());

/** `prefixed` is true if the page also has the `-webkit-` form. */
function isLacking(feature, prefixed = false) {
  const notes = feature?.__compat?.support.safari;
  const serves = ({ version_added: added, version_removed: removed, flags, prefix, alternative_name: other }) =>
    Number.parseFloat(String(added).replace('≤', '')) <= Number(OLDEST_SAFARI) &&
    !(Number(removed) <= Number(OLDEST_SAFARI) || flags || other || (prefix && !prefixed));
  return notes !== undefined && ![notes].flat().some(serves);
}

/** Units and functions that MDN doesn't file under their own names. */
const UNITS = { container_query_length_units: /^cq/, viewport_percentage_units_dynamic: /^[dsl]v/, lh: /^r?lh$/ };
const functionNamed = (name) => css.types[name] ?? css.types.color[name] ?? css.types.gradient[name];

/** These only save a browser work. */
const HINTS = ['contain', 'content-visibility'];

/** What a style sheet uses outside `@supports`, and that WebKit lacks. */
function lackingIn(styles) {
  const lacking = new Set();
  const check = (name, feature, prefixed) => isLacking(feature, prefixed) && lacking.add(name);
  walk(parse(styles, { parseCustomProperty: true }), function ({ type, name, property, unit }) {
    if ((type === 'Atrule' && name === 'supports') || HINTS.includes(property)) return walk.skip;
    if (type === 'Atrule') check(`@${name}`, css['at-rules'][name]);
    if (type === 'Declaration') check(property, css.properties[property], styles.includes(`-webkit-${property}:`));
    if (type === 'Identifier') check(name, css.properties[this.declaration?.property]?.[name]);
    if (type === 'Function') check(`${name}()`, functionNamed(name));
    if (type.startsWith('Pseudo')) check(`:${name}`, css.selectors[name]);
    if (type === 'Dimension') check(unit, css.types.length[Object.keys(UNITS).find((key) => UNITS[key].test(unit))]);
  });
  return [...lacking].sort();
}

test('the styles need nothing that it lacks', () => {
  const modern = 'a:has(b) { aspect-ratio: 1; width: 5cqmin; overflow: clip; color: color-mix(in srgb, red, blue) }';
  expect(lackingIn(modern)).toEqual([':has', 'aspect-ratio', 'clip', 'color-mix()', 'cqmin']);
  expect(lackingIn(/<style>(.*)<\/style>/s.exec(html)[1])).toEqual([]);
});

/** Runs in the page. */
function remove(features) {
  const owners = { TypedArray: Object.getPrototypeOf(Int8Array) };
  for (const [name, member] of features) {
    const owner = owners[name] ?? window[name];
    if (!member) delete window[name];
    else for (const holder of [owner, owner?.prototype, name === 'Window' && window]) if (holder) delete holder[member];
  }
}

test('every page and the meters work without the classes and methods that it lacks', async () => {
  const features = Object.entries({ ...api, ...javascript.builtins }).flatMap(([name, owner]) =>
    isLacking(owner)
      ? [[name]]
      : Object.keys(owner)
          .filter((member) => isLacking(owner[member]))
          .map((member) => [name, member.replace(/_static$/, '')]),
  );
  const { page, tell } = await openPluginPage(browser, { prepare: (blank) => blank.evaluate(remove, features) });
  expect(await page.evaluate(() => [[].at, [].toSorted, Object.hasOwn, window.structuredClone].join(''))).toBe('');

  const frame = new Float32Array(FRAME.length).fill(0.02, 0, FRAME.truePeak + 1).fill(0.1, FRAME.scopeLeft);
  await tell({ type: 'meters', frames: Buffer.concat(Array(16).fill(Buffer.from(frame.buffer))).toString('base64') });
  await tell({ type: 'presets', folder: '', names: ['b', 'a'] });
  await page.getByText('No faults found').waitFor();
  await page.evaluate(async () => {
    const tabsIn = (list) => [...(list?.querySelectorAll('[role=tab]') ?? [])];
    const lists = () => document.querySelectorAll('[role=tablist]');
    const open = (tab) => new Promise((resolve) => setTimeout(resolve, 0, tab.click()));
    for (const tab of tabsIn(lists()[0])) {
      await open(tab);
      for (const inner of tabsIn(lists()[1])) await open(inner);
    }
  });
  await button(page, 'Previous preset').click();
  await button(page, /^Preset: /).click();
  await page.getByRole('dialog').getByText('a', { exact: true }).waitFor();
  const { width, height } = await page.getByRole('img', { name: 'energy' }).boundingBox();
  expect([width > 200, height]).toEqual([true, width]);

  const boxes = () =>
    page.evaluate(() =>
      JSON.stringify([...document.querySelectorAll('canvas')].map((it) => it.getBoundingClientRect())),
    );
  const hinted = await boxes();
  await page.addStyleTag({ content: `* { ${HINTS.map((hint) => `${hint}: initial !important;`).join('')} }` });
  expect(await boxes()).toEqual(hinted);
});

test.each([
  ['is parsed', () => {}, (text) => text.replace(/(<\/script><script>)/, '$1?'), 'SyntaxError'],
  ['is drawn', () => delete window.ResizeObserver, (text) => text, 'ResizeObserver is not defined'],
])('a page that throws as it %s shows the cause', async (_, spoil, edit, cause) => {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.evaluate(spoil);
  await page.evaluate(() => {
    const setup = { input: 'stereo', output: '5.1', sampleRateHz: 48000, latencyFrames: 0, active: true, fault: '' };
    const postMessage = () => setTimeout(() => window.upstageReceive({ type: 'setup', ...setup }));
    window.webkit = { messageHandlers: { plugin: { postMessage } } };
  });
  // The policy would refuse an edited script.
  await page.setContent(edit(html).replace(/<meta http-equiv.*/, ''));
  expect(await page.getByText('The editor could not start').textContent()).toContain(cause);
});
