// The factory presets in hosts' own browsers.

import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { readState, valuesOf, writeSettings } from '../../dsp-ts/settings/state.ts';
import { temporaryFolder, upstage } from '../support/files.ts';
import { FORMATS, openPlugin } from '../support/host.ts';
import { chooseInHost, readVstPreset } from '../support/host-presets.ts';
import { differenceDb, RATE, scene } from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const SESSION = { bypass: true, monitor: 'binaural', source: 'mono', latency: 'live', 'solo-c': true };

describe.each(FORMATS)('%s', (format) => {
  test.each(PRESETS)('$name replaces the sound, and leaves the session', async ({ name, parameters }) => {
    const plugin = await openPlugin(format);
    await plugin.load(writeSettings({ ...SESSION, 'trim-l': 3, 'centre-width': 77, method: 'classic' }));
    plugin.notices = [];
    expect(await chooseInHost(plugin, name)).toBe(true);
    const expected = valuesOf({ ...SESSION, ...parameters });
    expect(readState(await plugin.save())).toEqual(expected);
    expect(Object.values(await plugin.values())).toEqual([...expected]);
    expect(plugin.notices).toEqual(format === 'clap' ? ['values changed', `loaded ${name}`] : ['values changed']);
  });

  test('a preset is heard at once, and the state that is saved then is an ordinary one', async () => {
    const plugin = await openPlugin(format);
    await plugin.activate();
    await chooseInHost(plugin, 'spread');
    const input = scene(RATE / 2);
    const expected = Object.values(upmix(input, '5.1', preset('spread')));
    expect(differenceDb(await plugin.playAligned(input), expected)).toBeLessThan(-120);
    const saved = await plugin.save();
    await plugin.set({ bypass: 1 });
    await plugin.load(saved);
    expect(await plugin.save()).toBe(saved);
  });

  test.each([
    ['damaged', '{"tab":'],
    ['nested very deeply', `{"deep":${'['.repeat(30000)}${']'.repeat(30000)}}`],
  ])("a preset is named even if the editor's notes are %s", async (_, memo) => {
    const plugin = await openPlugin(format);
    await plugin.load(
      JSON.stringify({ ...JSON.parse(await plugin.save()), editor: { width: 999, height: 600, memo } }),
    );
    await chooseInHost(plugin, 'widen');
    const { editor } = JSON.parse(await plugin.save());
    expect([editor.width, JSON.parse(editor.memo).preset.name]).toEqual([999, 'widen']);
  });
});

describe('clap', () => {
  test('lists every factory preset for every plugin', async () => {
    const plugin = await openPlugin('clap');
    const plugins = (await plugin.ask('list')).map(({ id }) => `clap:${id}`);
    expect(await plugin.ask('presets')).toEqual(
      PRESETS.map(({ name, description }) => ({ name, key: name, description, flags: 1, plugins })),
    );
  });

  test.each([
    [{ kind: 1, key: 'nonesuch' }, 'there is no factory preset "nonesuch"'],
    [{ kind: 0, key: 'dialogue' }, 'only its factory presets'],
  ])('refuses %j with the cause, and keeps its settings', async (request, cause) => {
    const plugin = await openPlugin('clap');
    await plugin.set({ 'trim-l': 3 });
    const before = await plugin.save();
    expect(await plugin.ask('loadPreset', request)).toBe(false);
    expect(plugin.notices).toEqual([expect.stringContaining(cause)]);
    expect(await plugin.save()).toBe(before);
  });
});

describe('`upstage install`', () => {
  function installed() {
    const home = temporaryFolder(onTestFinished);
    const install = () => {
      const { status, stdout } = upstage(['install'], { env: { HOME: home } });
      expect(status).toBe(0);
      return stdout;
    };
    install();
    return { install, at: (...path) => join(home, '.vst3', 'presets', 'Upstage', ...path) };
  }

  test('gives each VST3 class a .vstpreset of every factory preset', async () => {
    const { at } = installed();
    for (const { id, name } of await (await openPlugin('vst3')).ask('list')) {
      expect(readdirSync(at(name)).sort()).toEqual(PRESETS.map((known) => `${known.name}.vstpreset`).sort());
      for (const known of PRESETS) {
        const { classId, state } = readVstPreset(at(name, `${known.name}.vstpreset`));
        expect([classId, readState(String(state))]).toEqual([id, valuesOf(known.parameters)]);
      }
    }
  });

  test("renews its own files, and leaves the user's, also one with a factory preset's name", async () => {
    const { install, at } = installed();
    const [mine, clash, stale] = ['mine', 'dialogue', 'widen'].map((name) => at('Upstage 5.1', `${name}.vstpreset`));
    const plugin = await openPlugin('vst3');
    await chooseInHost(plugin, 'dialogue');
    const own = await plugin.save();
    for (const path of [mine, clash]) writeFileSync(path, own);
    const fresh = readFileSync(stale, 'latin1');
    writeFileSync(stale, fresh.replace('100', '999'), 'latin1');
    expect(install().match(/^Kept .*/gm)).toEqual([expect.stringContaining(clash)]);
    expect([existsSync(mine), readFileSync(clash, 'utf8'), readFileSync(stale, 'latin1')]).toEqual([true, own, fresh]);
  });
});
