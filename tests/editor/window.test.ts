// The real helper and WebKit, in the test host's window under Xvfb.

import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { BUILD } from '../../bundle/project.ts';
import { SMALLEST_EDITOR, USUAL_EDITOR } from '../../ui-webview/bridge/limits.ts';
import { COLOURS } from '../../ui-webview/colours.ts';
import { launchBrowser } from '../support/browser.ts';
import { startDisplay } from '../support/display.ts';
import { temporaryFolder, upstage } from '../support/files.ts';
import { FORMATS, openPlugin, pluginBinary } from '../support/host.ts';
import { knob, middleOf, openPluginPage } from '../support/page.ts';
import { cut, differenceDb, RATE, scene } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const display = await startDisplay(afterAll);
const { xdotool } = display;

const SPACE_KEY = 'key 65';
const S_KEY = 'key 39';

let places;

/** Chromium lays the page out as WebKit does, and can be asked where things are. */
async function findPlaces() {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { page } = await openPluginPage(browser, { setup: { output: '5.1' } });
  return {
    knob: await middleOf(knob(page, 'Surround amount')),
    field: await middleOf(page.getByLabel('Surround amount, typed')),
    meter: await middleOf(page.getByRole('meter', { name: 'C level' }).locator('..')),
  };
}

async function countColour(rgb, box) {
  const pixels = await display.pixels(box);
  let count = 0;
  for (let at = 0; at < pixels.length; at += 3) count += +rgb.every((part, i) => Math.abs(pixels[at + i] - part) < 8);
  return count;
}

/** How many pixels around a place are lit: the length of a knob's arc, or the height of a meter. */
function lit([x, y], { scale = 1, left = 0 } = {}) {
  const box = { x: left + scale * (x - 30), y: scale * (y - 30), width: scale * 60, height: scale * 60 };
  return countColour(COLOURS.ear.split(' ').map(Number), box);
}

/** As a user has it: installed by the command. */
async function installed(format, habits) {
  places ??= await findPlaces();
  const home = temporaryFolder(onTestFinished);
  expect(upstage(['install'], { env: { HOME: home } }).status).toBe(0);
  const binary = join(home, `.${format}`, relative(BUILD, pluginBinary(format)));
  const plugin = await openPlugin(format, 'Upstage 5.1', { binary, habits, env: { ...display.env, HOME: home } });
  const read = (id, file) => {
    try {
      return readFileSync(`/proc/${id}/${file}`, 'latin1');
    } catch {
      return '';
    }
  };
  /** Whatever has come from the host, also if it has lost its parent. */
  const processes = () =>
    readdirSync('/proc')
      .map(Number)
      .filter((id) => id && id !== plugin.child.pid && read(id, 'environ').includes(`HOME=${home}\0`))
      .map((id) => ({ id, name: read(id, 'comm').trim() }));
  const children = () => read(plugin.child.pid, `task/${plugin.child.pid}/children`);
  const descriptors = () => readdirSync(`/proc/${plugin.child.pid}/fd`).length;
  return { plugin, home, processes, children, descriptors };
}

const untilShown = (plugin, where) => plugin.until(() => lit(places.knob, where)).toBeGreaterThan(50);

async function dragKnob(up, left = 0) {
  const [x, y] = places.knob;
  await xdotool('mousemove', left + x, y, 'mousedown', 1, 'sleep', 0.05, 'mousemove', left + x, y - up / 2);
  await xdotool('sleep', 0.05, 'mousemove', left + x, y - up, 'sleep', 0.05, 'mouseup', 1);
}

describe.each(FORMATS)('%s', (format) => {
  test('a drag is a gesture, a host change moves the control, and the space bar stays with the host', async () => {
    const { plugin } = await installed(format);
    await plugin.activate();
    await plugin.openEditor();
    await untilShown(plugin);
    const atDefault = await lit(places.knob);

    await dragKnob(42);
    await plugin.until(() => plugin.edits.at(-1)).toEqual(['end', 'surround-amount', 0]);
    expect(plugin.edits.map(([step]) => step).join(' ')).toMatch(/^begin( change)+ end$/);
    expect(plugin.edits.at(-2)).toEqual(['change', 'surround-amount', 140]);
    expect((await plugin.values())['surround-amount']).toBe(140);

    await plugin.set({ 'surround-amount': 20 });
    await plugin.until(() => lit(places.knob)).toBeLessThan(atDefault / 2);
    await xdotool('key', 'space', 'key', 'Up', 'key', 'ctrl+s');
    await plugin.until(() => plugin.edits.at(-2)).toEqual(['change', 'surround-amount', 22]);
    await plugin.until(() => plugin.notices.filter((notice) => /^key/.test(notice))).toEqual([SPACE_KEY, S_KEY]);

    await xdotool('mousemove', ...places.field, 'click', 1, 'sleep', 0.5, 'type', '75 %');
    await xdotool('key', 'Return');
    await plugin.until(() => plugin.edits.at(-2)).toEqual(['change', 'surround-amount', 75]);
    expect(plugin.notices.filter((notice) => notice === SPACE_KEY)).toHaveLength(1);
  });

  test('the meters move, and ending the helper interrupts no audio and brings the editor back', async () => {
    const { plugin, processes } = await installed(format);
    const helper = () => processes().find(({ name }) => name === 'upstage-editor')?.id;
    await plugin.activate();
    await plugin.openEditor();
    await untilShown(plugin);
    expect(await lit(places.meter)).toBe(0);

    const inRealTime = { blocks: [480], paceHz: RATE, resetFirst: true };
    await plugin
      .until(() => plugin.play(scene(RATE / 2), inRealTime).then(() => lit(places.meter)))
      .toBeGreaterThan(500);

    const input = scene(2 * RATE);
    const playing = plugin.play(input, inRealTime);
    await sleep(500);
    const first = helper();
    process.kill(first, 'SIGKILL');
    const played = cut(await playing, plugin.latency);
    const expected = cut(Object.values(upmix(input, '5.1')), 0, played[0].length);
    expect(differenceDb(played, expected)).toBeLessThan(-120);
    expect(plugin.heapCalls).toBe(0);
    await plugin.until(() => plugin.reports()).toContain('starting its editor again');
    await untilShown(plugin);

    const second = helper();
    process.kill(processes().find(({ name }) => name.startsWith('WebKitWeb')).id, 'SIGKILL');
    await plugin.until(() => plugin.reports()).toContain("WebKit's page process died");
    await untilShown(plugin);
    expect(new Set([first, second, helper()]).size).toBe(3);
  });

  test('fifty openings and closings leave no process, file or timer behind', async () => {
    const { plugin, processes, children, descriptors } = await installed(format);
    const before = descriptors();
    for (let cycle = 0; cycle < 50; cycle++) {
      await plugin.openEditor();
      // Closed at every stage of its start, and now and then when it is up.
      if (cycle % 10 === 9) await untilShown(plugin);
      else await sleep(8 * cycle);
      await plugin.ask('closeEditor');
    }
    await plugin.until(processes).toEqual([]);
    expect([children(), descriptors(), await plugin.ask('timers')]).toEqual(['', before, 0]);
    expect(plugin.reports()).not.toContain('editor');
  });

  test('two editors work side by side, and end with their host, even one that crashes', async () => {
    const { plugin, processes } = await installed(format);
    const left = USUAL_EDITOR.width + 20;
    const second = await plugin.sibling('Upstage 7.1');
    await plugin.openEditor();
    await second.openEditor({ left });
    await untilShown(plugin);
    await untilShown(second, { left });
    await dragKnob(-42, left);
    await second.until(() => second.edits.at(-2)).toEqual(['change', 'surround-amount', 60]);
    expect([(await plugin.values())['surround-amount'], plugin.edits]).toEqual([100, []]);
    await plugin.ask('closeEditor');
    await second.until(() => processes().filter(({ name }) => name === 'upstage-editor')).toHaveLength(1);
    expect(await lit(places.knob, { left })).toBeGreaterThan(50);
    await plugin.crash();
    await expect.poll(processes, { timeout: 30_000 }).toEqual([]);
  });

  test("it follows the host's scale, rests while its window is hidden, and remembers its size", async () => {
    const { plugin, processes } = await installed(format);
    const window = await plugin.openEditor({ scale: 2 });
    expect(await plugin.ask('editorSize')).toEqual([2320, 1400]);
    await untilShown(plugin, { scale: 2 });
    await xdotool('windowunmap', window);
    await plugin.until(processes).toEqual([]);
    await xdotool('windowmap', window);
    await untilShown(plugin, { scale: 2 });

    // The knob's lower part lies under the edge of the smallest window.
    const underEdge = () => lit([places.knob[0], SMALLEST_EDITOR.height + 30], { scale: 2 });
    await plugin.until(underEdge).toBeGreaterThan(50);
    await plugin.ask('resizeEditor', { width: 100, height: 100 });
    expect(await plugin.ask('editorSize')).toEqual([1920, 1160]);
    await plugin.until(underEdge).toBe(0);
    await plugin.ask('resizeEditor', { width: 2200, height: 1300 });
    const saved = await plugin.save();
    await plugin.create('Upstage 5.1');
    await plugin.load(saved);
    await plugin.openEditor();
    expect(await plugin.ask('editorSize')).toEqual([1100, 650]);
  });

  test('without its helper it plays on, and says why in its window and to the host', async () => {
    const binary = join(temporaryFolder(onTestFinished), 'plugin.so');
    cpSync(pluginBinary(format), binary);
    const plugin = await openPlugin(format, 'Upstage 5.1', { binary, env: display.env });
    await plugin.activate();
    await plugin.openEditor();
    await plugin.until(() => plugin.reports()).toMatch(/cannot show its editor: .*upstage-editor is missing/);
    const letters = () => countColour([0xdf, 0xe6, 0xef], { x: 0, y: 0, width: 800, height: 200 });
    await plugin.until(letters).toBeGreaterThan(2000);
    const input = scene(RATE / 2);
    expect(differenceDb(await plugin.playAligned(input), Object.values(upmix(input, '5.1')))).toBeLessThan(-120);
  });
});

test('the vst3 follows its grip in a host that resizes the window and never confirms the size', async () => {
  const { plugin } = await installed('vst3', { confirmsSize: false });
  await plugin.openEditor();
  await untilShown(plugin);
  const [x, y] = [USUAL_EDITOR.width - 5, USUAL_EDITOR.height - 5];
  await xdotool('mousemove', x, y, 'mousedown', 1, 'mousemove', x - 100, y - 50);
  await plugin.until(() => plugin.ask('editorSize')).toEqual([USUAL_EDITOR.width - 100, USUAL_EDITOR.height - 50]);
  await xdotool('mouseup', 1);
});
