// The editor under Wine, through Microsoft's loader, on a stand-in for the runtime that shows the page in Chromium.

import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { USUAL_EDITOR } from '../../ui-webview/bridge/limits.ts';
import { launchBrowser } from '../support/browser.ts';
import { temporaryFolder, upstage } from '../support/files.ts';
import { FORMATS, openPlugin, pluginBinary } from '../support/host.ts';
import { useSystem, WINDOWS } from '../support/host-systems.ts';
import { dragBy, knob, savePreset, shown } from '../support/page.ts';
import { differenceDb, RATE, scene } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { S_OK, startRuntime } from './webview2.ts';
import { WINDOWS_BUILD, windowsPath } from './wine.ts';

useSystem(WINDOWS);

const browser = await launchBrowser();
afterAll(() => browser.close());

const LOADER = 'Upstage-WebView2Loader.dll';
const [SPACE_KEY, S_KEY] = ['key 32', 'key 83'];
const SHOW = { hidden: 0, minimised: 6, restored: 9 };
const DIED = { page: 1, graphics: 6 };
const E_FAIL = 0x80004005 | 0;

/** In the folders of a user whose name no one code page holds. */
async function installed(format, runtime, { loader = true } = {}) {
  const home = join(temporaryFolder(onTestFinished), 'Zoë Жук 山田 🎧');
  const binary = join(home, relative(WINDOWS_BUILD, pluginBinary(format)));
  cpSync(pluginBinary(format), binary);
  if (loader) cpSync(join(pluginBinary(format), '..', LOADER), join(binary, '..', LOADER));
  // Wine sets APPDATA and LOCALAPPDATA itself, so the host must replace them.
  const plugin = await openPlugin(format, 'Upstage 5.1', { binary, env: runtime?.env });
  const system = (what, details) => plugin.ask('system', { what, ...details });
  await system('setVariable', { name: 'APPDATA', value: windowsPath(join(home, 'Roaming')) });
  await system('setVariable', { name: 'LOCALAPPDATA', value: windowsPath(join(home, 'Local')) });
  const pane = async () => (await system('windows')).find(({ type }) => type === 'UpstagePane');
  return { plugin, home, system, pane };
}

/** The start of that number, once the plugin has made this call in it. */
async function viewAfter(runtime, method, number = 0) {
  await expect.poll(() => runtime.views[number]?.argumentsOf(method), { timeout: 30_000 }).toHaveProperty('0');
  return runtime.views[number];
}

async function pageOf(runtime, number = 0) {
  const page = await (await viewAfter(runtime, 'NavigateToString', number)).loaded;
  await page.getByRole('tablist', { name: 'Pages' }).waitFor();
  return page;
}

const untilReleased = (runtime) =>
  expect.poll(() => runtime.views.filter(({ released }) => !released).length, { timeout: 30_000 }).toBe(0);

async function expectSound(plugin) {
  const input = scene(RATE / 2);
  await plugin.activate();
  expect(differenceDb(await plugin.playAligned(input), Object.values(upmix(input, '5.1')))).toBeLessThan(-100);
  expect(plugin.heapCalls).toBe(0);
}

describe.each(FORMATS)('%s', (format) => {
  test('a drag is a gesture, a host change moves the control, and the space bar stays with the host', async () => {
    const runtime = await startRuntime({ browser });
    const { plugin } = await installed(format, runtime);
    await plugin.openEditor();
    const page = await pageOf(runtime);

    await dragBy(knob(page, 'Surround amount'), 0, -42);
    await plugin.until(() => plugin.edits.at(-1)).toEqual(['end', 'surround-amount', 0]);
    expect(plugin.edits.map(([step]) => step).join(' ')).toMatch(/^begin( change)+ end$/);
    expect(plugin.edits.at(-2)).toEqual(['change', 'surround-amount', 140]);

    await plugin.set({ 'surround-amount': 20 });
    await plugin.until(() => shown(page, 'Surround amount')).toMatch(/^20/);
    const keys = () => plugin.notices.filter((notice) => /^key/.test(notice));
    for (const key of ['Space', 'ArrowUp', 'Control+s']) await page.keyboard.press(key);
    await plugin.until(() => plugin.edits.at(-2)).toEqual(['change', 'surround-amount', 22]);
    await page.keyboard.press('Control+z');
    await plugin.until(() => plugin.edits.at(-2)).toEqual(['change', 'surround-amount', 20]);

    await page.getByLabel('Surround amount, typed').fill('');
    await page.keyboard.type('75 %\n');
    await plugin.until(() => plugin.edits.at(-2)).toEqual(['change', 'surround-amount', 75]);
    await plugin.until(keys).toEqual([SPACE_KEY, S_KEY]);

    await plugin.set({ 'surround-amount': 100 });
    await expectSound(plugin);
    await plugin.until(() => runtime.views[0].argumentsOf('ExecuteScript').join().includes('"meters"')).toBe(true);
  });

  test("it keeps presets and its data in the user's folders, under names that Windows allows", async () => {
    const runtime = await startRuntime({ browser });
    const { plugin, home } = await installed(format, runtime);
    await plugin.set({ 'trim-c': -2.5 });
    await plugin.openEditor();
    const page = await pageOf(runtime);
    const [data] = readdirSync(join(home, 'Local', 'upstage', 'webview2'));
    expect(data).toMatch(/^test-host-\d$/);
    expect(runtime.views[0].calls[0]).toEqual([
      'CreateEnvironment',
      windowsPath(join(home, 'Local/upstage/webview2', data)),
    ]);

    const name = 'Kino é 映画';
    const folder = join(home, 'Roaming', 'upstage', 'presets');
    await savePreset(page, name);
    await plugin.until(() => existsSync(join(folder, `${name}.json`))).toBe(true);
    const env = { XDG_CONFIG_HOME: join(home, 'Roaming') };
    expect(upstage(['presets'], { env }).stdout).toContain(name);

    const [view] = runtime.views;
    const request = (type, details) => view.order('message', JSON.stringify({ type, ...details }));
    const told = () => view.argumentsOf('ExecuteScript').join();
    request('savePreset', { name, text: 'second', replace: true });
    for (const wrong of ['..\\outside', 'a:b', 'what?', 'nul', 'COM1.old']) {
      request('savePreset', { name: wrong, text: '', replace: true });
    }
    await plugin.until(() => told().match(/Could not save the preset/g)).toHaveLength(5);
    expect(told().match(/name for a device/g)).toHaveLength(2);
    expect(readdirSync(join(folder, '..'), { recursive: true })).toEqual(['presets', `presets/${name}.json`]);
    expect(readFileSync(join(folder, `${name}.json`), 'utf8')).toBe('second');
    request('deletePreset', { name });
    await plugin.until(() => readdirSync(folder)).toEqual([]);
  });

  test('two editors work side by side, and a page that dies comes back', async () => {
    const runtime = await startRuntime({ browser });
    const { plugin } = await installed(format, runtime);
    const second = await plugin.sibling('Upstage 7.1');
    await plugin.openEditor();
    await pageOf(runtime);
    await second.openEditor({ left: USUAL_EDITOR.width });
    await dragBy(knob(await pageOf(runtime, 1), 'Surround amount'), 0, 42);
    await second.until(() => second.edits.at(-2)).toEqual(['change', 'surround-amount', 60]);
    expect([(await plugin.values())['surround-amount'], plugin.edits]).toEqual([100, []]);
    await plugin.ask('closeEditor');

    runtime.views[1].order('failure', DIED.graphics);
    runtime.views[1].order('failure', DIED.page);
    expect(await shown(await pageOf(runtime, 2), 'Surround amount')).toMatch(/^60/);
    await second.until(() => second.reports() + plugin.reports()).toContain("again: WebView2's page process died");
    expect(runtime.views.map(({ released }) => released)).toEqual([true, true, false]);
  });

  test("its size follows the host's scale, the screen's, the host's window and its own grip", async () => {
    const runtime = await startRuntime({ browser });
    const { plugin, system, pane } = await installed(format, runtime);
    const sizes = async () => {
      const page = await pageOf(runtime);
      return [await plugin.ask('editorSize'), (await pane()).size, await page.evaluate('[innerWidth, innerHeight]')];
    };
    const untilSize = (...size) => plugin.until(sizes).toEqual([size, size, size]);
    const { width, height } = USUAL_EDITOR;
    await plugin.openEditor({ scale: null });
    await untilSize(width, height);
    await system('dpi', { dpi: 144 });
    await untilSize(1.5 * width, 1.5 * height);
    await plugin.ask('scaleEditor', { scale: 1 });
    await system('dpi', { dpi: 192 });
    await untilSize(width, height);
    await plugin.ask('resizeEditor', { width: 1200, height: 720 });
    await untilSize(1200, 720);
    const { mouse } = await pageOf(runtime);
    await mouse.move(1194, 714);
    await mouse.down();
    await mouse.move(1094, 654);
    await mouse.up();
    await untilSize(1100, 660);
    expect(Object.fromEntries(runtime.views[0].calls)).toMatchObject({
      put_RasterizationScale: 1,
      put_ShouldDetectMonitorScaleChanges: 0,
    });
  });

  test('it loads nothing but its page, holds back for a slow one, and rests while unseen', async () => {
    const runtime = await startRuntime();
    const { plugin, system } = await installed(format, runtime);
    const window = await plugin.openEditor();
    const view = await viewAfter(runtime, 'NavigateToString');
    view.order('navigation');
    view.order('message', { not: 'text' });
    view.order('navigation');
    view.order('newWindow');
    await viewAfter(runtime, 'put_Handled');
    expect([view.argumentsOf('put_Cancel'), view.argumentsOf('put_Handled')]).toEqual([[1], [1]]);
    expect(view.argumentsOf('NavigateToString')[0].length * 2).toBeLessThan(2 ** 21);

    view.order('message', '{"type":"ready"}');
    await viewAfter(runtime, 'ExecuteScript');
    await plugin.set({ 'trim-c': -1 });
    const moves = view.argumentsOf('moved').length;
    await system('move', { window, left: 50 });
    await plugin.until(() => view.argumentsOf('moved').length).toBeGreaterThan(moves);
    await system('show', { window, how: SHOW.minimised });
    await plugin.until(() => view.argumentsOf('put_IsVisible')).toEqual([1, 0]);
    await system('show', { window, how: SHOW.restored });
    await plugin.until(() => view.argumentsOf('put_IsVisible')).toEqual([1, 0, 1]);
    expect(view.argumentsOf('ExecuteScript')).toHaveLength(1);
    view.order('scriptDone');
    await plugin.until(() => view.argumentsOf('ExecuteScript')[1]).toContain('"trim-c":-1');

    await system('show', { window, how: SHOW.hidden });
    await untilReleased(runtime);
    await system('show', { window, how: SHOW.restored });
    await viewAfter(runtime, 'NavigateToString', 1);
    // Some hosts destroy their window before they tell the plugin.
    await system('destroy', { window });
    await untilReleased(runtime);
    await plugin.ask('closeEditor');
  });

  test('fifty openings and closings leave no window, handle or object of WebView2 behind', async () => {
    const runtime = await startRuntime({ answers: {} });
    const { plugin, system } = await installed(format, runtime);

    /** It closes before the environment, before the controller, or with the page in place. */
    async function cycle(stepsBeforeClosing, number) {
      await plugin.openEditor();
      const view = await viewAfter(runtime, 'CreateEnvironment', number);
      const steps = [
        ['environment', 'CreateController'],
        ['controller', 'NavigateToString'],
      ];
      for (const [step, next] of steps.slice(0, stepsBeforeClosing)) {
        view.order(step, S_OK);
        await viewAfter(runtime, next, number);
      }
      await plugin.ask('closeEditor');
      if (stepsBeforeClosing < steps.length) view.order(steps[stepsBeforeClosing][0], S_OK);
      await untilReleased(runtime);
    }

    // The first loads the loader, the runtime and COM, which stay.
    await cycle(2, 0);
    const [windows, handles] = [await system('windows'), await system('handles')];
    for (let number = 1; number <= 50; number++) await cycle(number % 3, number);
    expect(await system('windows')).toEqual(windows);
    expect(windows.map(({ type }) => type)).not.toContain('UpstagePane');
    expect(handles).toBeGreaterThan(3);
    // The count is the whole host's, which may make a handle on first need. A leak in one kind of cycle would add 16.
    expect(await system('handles')).toBeLessThanOrEqual(handles + 2);
    const lastCalls = runtime.views.slice(3, 6).map(({ calls }) => calls.at(-1)[0]);
    expect(lastCalls).toEqual(['CreateEnvironment', 'CreateController', 'Close']);
    expect(plugin.reports()).not.toContain('editor');
  });

  test('a controller that is made as the editor closes is closed', async () => {
    const runtime = await startRuntime({ answers: { environment: S_OK } });
    const { plugin } = await installed(format, runtime);
    await plugin.openEditor();
    const view = await viewAfter(runtime, 'CreateController');
    await plugin.ask('closeEditor');
    view.order('lateController');
    await untilReleased(runtime);
    expect(view.calls.map(([method]) => method)).toEqual(['CreateEnvironment', 'CreateController', 'Close']);
  });

  test.each([
    ['environment', 'CreateEnvironment', {}],
    ['controller', 'CreateController', { environment: S_OK }],
  ])('the host outlives a plugin that it unloads before the %s has come', async (step, request, answers) => {
    const runtime = await startRuntime({ answers });
    const { plugin, system } = await installed(format, runtime);
    await plugin.openEditor();
    const view = await viewAfter(runtime, request);
    await plugin.ask('destroy');
    await system('unload');
    view.order(step, S_OK);
    await untilReleased(runtime);
    expect((await system('windows')).filter(({ type, text }) => /Upstage|stand-in/.test(type + text))).toEqual([]);
    await plugin.create('Upstage 5.1');
    await plugin.openEditor();
    await viewAfter(runtime, request, 1);
  });

  test('a plugin that showed no editor leaves memory when it is unloaded, and no timer', async () => {
    const { plugin, system } = await installed(format);
    await expectSound(plugin);
    await plugin.ask('destroy');
    expect(await system('unload')).toBe(true);
    expect((await system('windows')).filter(({ text }) => text.includes('Upstage'))).toEqual([]);
  });

  test('a start that fails is tried three times, and then the window says why', async () => {
    const runtime = await startRuntime({ answers: { environment: S_OK, controller: E_FAIL } });
    const { plugin, pane } = await installed(format, runtime);
    await plugin.openEditor();
    await plugin.until(async () => (await pane()).text).toMatch(/WebView2 could not start: .*\(0x80004005\)/);
    await untilReleased(runtime);
    expect(runtime.views).toHaveLength(3);
  });

  test.each([
    ['the runtime', true, 'the Microsoft Edge WebView2 Runtime is not installed'],
    ['the loader', false, `山田 🎧\\${format === 'clap' ? LOADER : 'Upstage.vst3'}`],
  ])('without %s it plays on, and says what to install in its window and to the host', async (_, loader, cause) => {
    const { plugin, pane } = await installed(format, undefined, { loader });
    await plugin.openEditor();
    await plugin.until(async () => (await pane()).text).toContain(cause);
    await plugin.until(() => plugin.reports()).toContain(cause);
    await expectSound(plugin);
  });
});
