import * as v from 'valibot';
import { afterAll, expect, test } from 'vitest';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { CONTINUATIONS } from '../../dsp-ts/settings/groups/more-layouts.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { SMALLEST_EDITOR, USUAL_EDITOR } from '../../ui-webview/bridge/limits.ts';
import { Request } from '../../ui-webview/bridge/protocol.ts';
import { launchBrowser } from '../support/browser.ts';
import { button, choosePreset, dragBy, knob, middleOf, openPluginPage, openTab, shown } from '../support/page.ts';

const browser = await launchBrowser();
afterAll(() => browser.close());

const gesture = (id, value) => [
  { type: 'begin', id },
  { type: 'change', id, value },
  { type: 'end', id },
];

test('the page greets its host, and loads nothing', async () => {
  const { page, greeting, loads } = await openPluginPage(browser);
  expect(greeting.map((request) => v.parse(Request, request).type)).toEqual(['ready', 'listPresets']);
  expect(loads).toEqual([]);
  expect(await page.locator('meta[http-equiv]').getAttribute('content')).toMatch(/^default-src 'none'/);
  expect(await page.getByLabel('Reported latency').textContent()).toBe('42.7 ms · 2048 samples at 48 kHz');
});

test.each([SMALLEST_EDITOR, USUAL_EDITOR])(
  'at %j, each parameter has a described control that is not covered',
  async (viewport) => {
    const { page, tell } = await openPluginPage(browser, { viewport, setup: { output: '9.1.6' } });
    const found = new Set();
    const look = async () => {
      const names = await page.$$eval('[role=slider], [role=switch], [role=radiogroup], select', (controls) =>
        controls.map((control) => {
          const { left, right, top, bottom } = control.getBoundingClientRect();
          const clear = [left + 4, right - 4].every((x) =>
            control.contains(document.elementFromPoint(x, (top + bottom) / 2)),
          );
          return clear && control.ariaDescription ? control.ariaLabel : `unusable ${control.ariaLabel}`;
        }),
      );
      for (const name of names) found.add(name);
    };
    const tabsOf = (name) => page.getByRole('tablist', { name }).getByRole('tab').all();
    for (const values of [
      { monitor: 2, method: 1, 'mono-method': 2 },
      { method: 2, 'mono-method': 3 },
    ]) {
      await tell({ type: 'values', values, heard: 0 });
      for (const tab of await tabsOf('Pages')) {
        await tab.click();
        await look();
        for (const details of (await tabsOf('Details')).slice(1)) await details.click().then(look);
      }
    }
    // A sequel's options stand in the menu of the parameter that it goes on with.
    const own = PARAMETERS.filter((parameter) => !Object.values(CONTINUATIONS).includes(parameter));
    expect([...found].sort()).toEqual([...own.map(({ name }) => name), 'Compare', 'Clicking a speaker'].sort());
  },
);

test('a drag is one gesture, Shift makes it fine, and a double click resets', async () => {
  const { page, requests } = await openPluginPage(browser);
  const amount = knob(page, 'Surround amount');
  await dragBy(amount, 0, -42);
  expect((await requests()).map(({ type }) => type).join(' ')).toMatch(/^begin( change){4} end$/);
  expect(await shown(page, 'Surround amount')).toBe('140 %');
  await page.keyboard.down('Shift');
  await dragBy(amount, 0, 42);
  await page.keyboard.up('Shift');
  expect(await shown(page, 'Surround amount')).toBe('136 %');
  await amount.dblclick();
  expect((await requests()).slice(-3)).toEqual(gesture('surround-amount', 100));
});

test('the wheel and the keys move a knob, in a gesture that ends by itself', async () => {
  const { page, requests } = await openPluginPage(browser);
  await openTab(page, 'Centre and dialogue');
  await requests();
  await knob(page, 'Dialogue level').hover();
  await page.mouse.wheel(0, -100);
  await page.waitForFunction(() => window.sent.at(-1)?.type === 'end');
  expect(await requests()).toEqual(gesture('dialogue-level', 0.5));
  for (const [key, text] of [
    ['ArrowUp', '0.7 dB'],
    ['Shift+ArrowDown', '0.6 dB'],
    ['PageDown', '−1.8 dB'],
    ['End', '12.0 dB'],
    ['Home', '−12.0 dB'],
    ['Delete', '0.0 dB'],
    ['End', '12.0 dB'],
    ['Backspace', '0.0 dB'],
  ]) {
    await knob(page, 'Dialogue level').press(key);
    expect(await shown(page, 'Dialogue level'), key).toBe(text);
  }
});

test('a value can be typed with its unit, and a bad one is named and changes nothing', async () => {
  const { page, requests } = await openPluginPage(browser);
  const type = async (name, text, last = 'Enter') => {
    await page.getByLabel(`${name}, typed`).click();
    expect(await page.evaluate(() => window.typing)).toBe(true);
    await page.keyboard.type(text);
    await page.keyboard.press(last);
    expect(await page.evaluate(() => window.typing)).toBe(false);
    return shown(page, name);
  };
  await openTab(page, 'Speakers');
  await openTab(page, 'Bass');
  await requests();
  expect(await type('LFE crossover', '0.12 kHz')).toBe('120 Hz');
  expect(await requests()).toEqual(gesture('lfe-crossover', 120));
  expect(await type('LFE level', 'off')).toBe('off');
  await openTab(page, 'Output');
  expect(await type('Output gain', '−3,5dB')).toBe('−3.5 dB');
  expect(await type('Output gain', '6', 'Escape')).toBe('−3.5 dB');
  expect(await type('Output gain', '99')).toBe('−3.5 dB');
  expect(await page.getByRole('alert').textContent()).toContain('takes -24 to 12 dB, not "99"');
  await page.keyboard.type('-6\n');
  expect(await shown(page, 'Output gain')).toBe('−6.0 dB');
});

test('switches, segments and menus send gestures, and a tooltip tells what a control does', async () => {
  const { page, requests } = await openPluginPage(browser);
  await page.getByRole('switch', { name: 'Bypass' }).click();
  await page.getByRole('radio', { name: 'Binaural' }).click();
  await page.getByLabel('Monitor layout').selectOption('5.1');
  expect(await requests()).toEqual([
    ...gesture('bypass', 1),
    ...gesture('monitor', 2),
    ...gesture('monitor-layout', 6),
  ]);
  expect(await button(page, /speaker$/).allTextContents()).toEqual(['L', 'R', 'C', 'LFE', 'Ls', 'Rs']);
  await openTab(page, 'Centre and dialogue');
  await knob(page, 'Centre width').hover();
  await expect
    .poll(() => page.getByRole('tooltip').textContent(), { timeout: 30_000 })
    .toContain('Double-click for 25 %');
});

test("the host's values move the controls, but for one that crossed a newer edit", async () => {
  const { page, tell, requests } = await openPluginPage(browser);
  await openTab(page, 'Centre and dialogue');
  await knob(page, 'Centre width').press('End');
  await requests();
  await tell({ type: 'values', values: { 'centre-width': 30, 'centre-amount': 40 }, heard: 0 });
  expect([await shown(page, 'Centre width'), await shown(page, 'Centre amount')]).toEqual(['100 %', '40 %']);
  await tell({ type: 'values', values: { 'centre-width': 30 }, heard: 1 });
  expect(await shown(page, 'Centre width')).toBe('30 %');
  expect(await requests()).toEqual([]);
});

test('a message that is not of the protocol is refused whole, and said to be', async () => {
  const { page, tell } = await openPluginPage(browser);
  for (const junk of [
    null,
    { type: 'values', values: { 'centre-amount': 5, unknown: 1 }, heard: 0 },
    { type: 'values', values: { 'centre-amount': '5' }, heard: 0 },
    { type: 'meters', frames: 'AAAA' },
    { type: 'meters', frames: '?' },
    { type: 'setup', input: 'stereo', output: '22.2' },
  ]) {
    await tell({ type: 'problem', text: '' });
    await tell(junk);
    expect(await page.getByRole('alert').textContent()).toContain('ignored a message');
  }
  await openTab(page, 'Centre and dialogue');
  expect(await shown(page, 'Centre amount')).toBe('100 %');
});

test("a script's failure is shown", async () => {
  const { page } = await openPluginPage(browser, { setup: { fault: 'a planned fault' } });
  expect(await page.getByRole('alert').textContent()).toContain('script failed: a planned fault');
});

test('a speaker on the map can be soloed and muted', async () => {
  const { page, requests } = await openPluginPage(browser);
  await button(page, 'Ltr speaker').click();
  await button(page, 'C speaker').click({ button: 'right' });
  await page.getByRole('radio', { name: 'Mute' }).click();
  await button(page, 'Ls speaker').click();
  expect(await requests()).toEqual([...gesture('solo-ltr', 1), ...gesture('mute-c', 1), ...gesture('mute-ls', 1)]);
  expect(await button(page, /speaker, /).allTextContents()).toEqual(['C', 'Ls', 'Ltr']);
  await button(page, 'Hear all').click();
  expect(await button(page, /speaker, /).count()).toBe(0);
});

test('the object can be dragged onto a speaker, as one step of undo', async () => {
  const { page, tell, requests } = await openPluginPage(browser);
  expect(await button(page, /^Object position/).count()).toBe(0);
  await tell({ type: 'values', values: { method: 2, object: 1 }, heard: 0 });
  const object = button(page, /^Object position/);
  const [from, to] = [await middleOf(object), await middleOf(button(page, 'Ls speaker'))];
  await dragBy(object, to[0] - from[0] - 2, to[1] - from[1]);
  const steps = (await requests()).filter(({ type }) => type !== 'change').map(({ type, id }) => `${type} ${id}`);
  expect(steps).toEqual(['begin object-x', 'begin object-y', 'end object-x', 'end object-y']);
  expect(await object.getAttribute('aria-label')).toMatch(/-100 right, -?[01] forward/);
  await page.keyboard.press('Control+z');
  expect(await object.getAttribute('aria-label')).toContain('0 right, 100 forward');
});

test("a method's curves follow its knobs", async () => {
  const { page } = await openPluginPage(browser);
  await page.getByRole('radio', { name: 'Spread' }).click();
  await knob(page, 'Bank depth').waitFor();
  const curve = () => page.locator('.plot .line').first().getAttribute('d');
  const before = await curve();
  await knob(page, 'Bank depth').press('End');
  await expect.poll(curve, { timeout: 30_000 }).not.toBe(before);
});

/** A third of a second of sound, with these readings. */
function metersWith(readings) {
  const frame = new Float32Array(FRAME.length).fill(0.02, 0, FRAME.powers + 1);
  for (const [place, values] of readings) frame.set(values, place);
  return { type: 'meters', frames: Buffer.concat(Array(16).fill(Buffer.from(frame.buffer))).toString('base64') };
}

test('the faults of the source are named, and said to be repaired or not', async () => {
  const { page, tell } = await openPluginPage(browser);
  const named = () => page.getByRole('list', { name: 'Source faults' }).getByRole('listitem').allTextContents();
  const eventually = () => expect.poll(named, { timeout: 30_000 });
  await tell(metersWith([[FRAME.faults, [-41.7, 3, 1, 0]]]));
  await eventually().toEqual(['L 42 µs late', 'R 3.0 dB low', 'Polarity inverted', 'Not repaired']);
  await page.getByRole('radiogroup', { name: 'Repair' }).getByRole('radio', { name: 'Auto' }).click();
  await eventually().toEqual(['Listening']);
  await tell(metersWith([[FRAME.faults, [0, 0, 0, -1]]]));
  await eventually().toEqual(['L is dead', 'Repaired']);
  await page.getByRole('switch', { name: 'Bypass' }).click();
  await tell(
    metersWith([
      [FRAME.faults, [0, 0, 0, -1]],
      [FRAME.faintSideDb, [20]],
    ]),
  );
  await eventually().toEqual(['L 20 dB down', 'Not repaired in bypass']);
  expect(await page.locator('.faults .badge:not(.warning)').count()).toBe(0);
  await tell(
    metersWith([
      [FRAME.undecidedFaults, [0b101]],
      [FRAME.listensForFaults, [1]],
    ]),
  );
  await eventually().toEqual(['Listening']);
  await tell(metersWith([[FRAME.undecidedFaults, [0b101]]]));
  await eventually().toEqual(['Can’t tell: skew, polarity']);
  await tell(metersWith([]));
  await eventually().toEqual(['No faults found']);
});

test('dialogue loudness leaves out what is no speech, and the true peak holds until a restart', async () => {
  const { page, tell } = await openPluginPage(browser);
  const row = (name) =>
    expect.poll(() => page.getByRole('row', { name }).getByRole('cell').allTextContents(), { timeout: 30_000 });
  const sound = (lufs, presence, truePeak) =>
    metersWith([
      [FRAME.inputLoudness, [lufs, lufs - 1].map((each) => 10 ** ((each + 0.691) / 10))],
      [FRAME.speechPresence, [presence]],
      [FRAME.truePeak, [truePeak, 0.5]],
    ]);
  const pause = Array(3).fill(sound(-27, 0.05, 0.25));
  const [talk, noise] = [sound(-27, 0.95, 0.5), sound(-10, 0.05, 0.25)].map((notice) => Array(8).fill(notice));
  // All at once, because the page fills a wait between two notices with silence.
  await page.evaluate((notices) => notices.map(window.upstageReceive), [...pause, ...talk, ...pause, ...noise]);
  await row('Dialogue').toEqual(['−27.0', '−28.0', '−1.0']);
  await row('True peak').toEqual(['', '−6.0', '−6.0']);
  await button(page, 'Restart the integrated loudness').click();
  await tell(sound(-10, 0.05, 0.25));
  await row('True peak').toEqual(['', '−12.0', '−6.0']);
});

test('speech is traced while the model runs, and a preset leaves its solo, its mute and the repair alone', async () => {
  const { page, tell, requests } = await openPluginPage(browser);
  await openTab(page, 'Centre and dialogue');
  await requests();
  expect(await page.getByRole('meter', { name: 'Speech' }).count()).toBe(0);
  await tell({ type: 'values', values: { repair: 1 }, heard: 0 });
  await page.getByRole('switch', { name: 'Solo speech' }).click();
  expect(await requests()).toEqual(gesture('speech-solo', 1));
  await page.getByRole('switch', { name: 'Mute speech' }).click();
  expect(await requests()).toEqual(gesture('speech-mute', 1));
  await tell(metersWith([[FRAME.speechShare, [0.75]]]));
  await expect.poll(() => page.locator('.trace path').getAttribute('d'), { timeout: 30_000 }).toContain('V0.25');
  await choosePreset(page, 'film');
  const changed = (await requests()).map(({ id }) => id);
  expect(changed).toContain('speech-focus');
  expect(changed.filter((id) => ['repair', 'speech-solo', 'speech-mute'].includes(id))).toEqual([]);
});
