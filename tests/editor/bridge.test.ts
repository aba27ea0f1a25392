// The plugins' side of the protocol, with a shell script in the helper's place.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { SPEAKER } from '../../dsp-ts/layouts.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { LATENCIES, timingOf } from '../../dsp-ts/timing.ts';
import { Notice } from '../../ui-webview/bridge/protocol.ts';
import { FAULT_RATES } from '../hosts/faults.ts';
import { restlessAutomation } from '../support/automation.ts';
import { startDisplay } from '../support/display.ts';
import { temporaryFolder, upstage } from '../support/files.ts';
import { FORMATS, openPlugin, pluginBinary, RESTLESS_BLOCKS } from '../support/host.ts';
import { chooseInHost } from '../support/host-presets.ts';
import { padded, peak, RATE, scene } from '../support/signals.ts';

const display = await startDisplay(afterAll);

const READY = { type: 'ready' };
const PRESET = JSON.stringify({ format: 'upstage', version: 1, parameters: { 'trim-c': -2 } });

/** Installs the plugin beside a helper that sends these requests and then runs `rest`. */
async function withHelper(format, requests, { rest = 'exec cat <&3 > "$HOME/received"', faulty, habits } = {}) {
  const home = temporaryFolder(onTestFinished);
  const binary = join(home, 'plugin.so');
  cpSync(pluginBinary(format, faulty), binary);
  const lines = requests.map((request) => (typeof request === 'string' ? request : JSON.stringify(request)));
  writeFileSync(join(home, 'requests'), lines.map((line) => `${line}\0`).join(''));
  writeFileSync(join(home, 'received'), '');
  writeFileSync(join(home, 'upstage-editor'), `#!/bin/sh\ncat "$HOME/requests" >&3\n${rest}\n`, { mode: 0o755 });
  const plugin = await openPlugin(format, 'Upstage 5.1', { binary, habits, env: { ...display.env, HOME: home } });
  /** Each must pass the page's own schema. */
  const notices = (wanted) =>
    readFileSync(join(home, 'received'), 'utf8')
      .split('\0')
      .slice(0, -1)
      .filter((line) => line.startsWith('post '))
      .map((line) => v.parse(Notice, JSON.parse(line.slice(5))))
      .filter(({ type }) => type === wanted);
  return { plugin, home, notices };
}

describe.each(FORMATS)('%s', (format) => {
  test('greets the page, and tells it of automation, loaded state and latency', async () => {
    const { plugin, notices } = await withHelper(format, [READY]);
    const values = () => Object.assign({}, ...notices('values').map((notice) => notice.values));
    await plugin.openEditor();
    await plugin.until(() => notices('setup')).toMatchObject([{ output: { name: '5.1' }, active: false }]);
    const defaults = Object.fromEntries(PARAMETERS.map(({ id, default: value }) => [id, value]));
    expect(values()).toEqual({ ...defaults, 'source-detect': 1 });
    await plugin.activate();
    await plugin.until(() => notices('setup').at(-1)).toMatchObject({ latencyFrames: 2560, sampleRateHz: RATE });
    await plugin.set({ 'lfe-crossover': 95 });
    await plugin.until(() => notices('values').at(-1).values).toEqual({ 'lfe-crossover': 95 });
    await plugin.load(JSON.stringify({ ...JSON.parse(PRESET), editor: { width: 1000, height: 600, memo: 'kept' } }));
    await plugin.until(values).toMatchObject({ 'lfe-crossover': 80, 'trim-c': -2 });
    await plugin.until(() => notices('memo').at(-1).memo).toBe('kept');
    await chooseInHost(plugin, 'dialogue');
    await plugin.until(values).toMatchObject({ 'surround-amount': 55, 'trim-c': 0 });
    await plugin.until(() => notices('memo').at(-1).memo).toContain('"name":"dialogue"');
  });

  test('gives the host whole gestures and values in range, and ignores what is not a message', async () => {
    const change = (id, value) => ({ type: 'change', id, value });
    const junk = [
      '',
      '{',
      '[]',
      { type: 'run' },
      change('nothing', 1),
      change('trim-c', '3'),
      { type: 'change', id: 'trim-c' },
    ];
    const begin = { type: 'begin', id: 'trim-l' };
    const { plugin } = await withHelper(format, [
      ...junk,
      { type: 'end', id: 'trim-r' },
      change('trim-c', 500),
      begin,
      begin,
      change('trim-l', -3),
    ]);
    await plugin.openEditor();
    await plugin.until(() => plugin.edits).toHaveLength(5);
    await plugin.ask('closeEditor');
    expect(plugin.edits.map((edit) => edit.join(' '))).toEqual([
      'begin trim-c 0',
      'change trim-c 12',
      'end trim-c 0',
      'begin trim-l 0',
      'change trim-l -3',
      'end trim-l 0',
    ]);
    expect(JSON.parse(await plugin.save()).parameters).toMatchObject({ 'trim-c': 12, 'trim-l': -3 });
    await plugin.until(() => plugin.reports().match(/ignored a message/g)).toHaveLength(junk.length);
  });

  test('a whole preset of edits reaches the host, and a new latency asks for a restart', async () => {
    const { plugin } = await withHelper(
      format,
      PARAMETERS.map(({ id, max }) => ({ type: 'change', id, value: max })),
    );
    await plugin.activate();
    await plugin.openEditor();
    await plugin.until(() => plugin.edits).toHaveLength(3 * PARAMETERS.length);
    expect(plugin.edits.filter(([step]) => step === 'change')).toEqual(
      PARAMETERS.map(({ id, max }) => ['change', id, max]),
    );
    expect(plugin.notices).toContain('restart wanted');
  });

  test.each(LATENCIES)(
    'sends meters in %s, only while the editor is open, and without touching the heap',
    async (latency) => {
      const { plugin, notices } = await withHelper(format, [READY]);
      const frames = () => notices('meters').flatMap((notice) => [...notice.frames]);
      await plugin.set({ latency: LATENCIES.indexOf(latency) });
      await plugin.activate();
      await plugin.play(scene(RATE / 4));
      await plugin.openEditor();
      await plugin.until(() => notices('setup')).toHaveLength(1);
      expect(frames()).toEqual([]);
      const input = padded(scene(5 * 1024), 1024, 4096 + timingOf(latency, RATE).slackFrames);
      const output = await plugin.play(input, { resetFirst: true });
      await plugin.until(() => frames().length / FRAME.length).toBe(9);
      const centrePeaks = frames().filter((_, i) => i % FRAME.length === FRAME.peaks + SPEAKER.C);
      expect(Math.max(...centrePeaks)).toBe(peak(output[2]));
      await plugin.play(scene(2 * RATE), { blocks: RESTLESS_BLOCKS, changes: restlessAutomation(2 * RATE, 'latency') });
      expect(plugin.heapCalls).toBe(0);
      await plugin.set({ limiter: 1, ceiling: -24 });
      await plugin.play(scene(RATE / 4), { blocks: RESTLESS_BLOCKS });
      expect(plugin.heapCalls).toBe(0);
    },
  );

  test("keeps the user's presets where the command finds them, and loses none", async () => {
    const save = (name, text, replace = false) => ({ type: 'savePreset', name, text, replace });
    const { plugin, home, notices } = await withHelper(format, [
      { type: 'listPresets' },
      save('Film <b>é', PRESET),
      save('Film <b>é', 'overwritten'),
      save('../outside', PRESET),
      save('old', 'first'),
      save('old', 'second', true),
      { type: 'loadPreset', name: 'old' },
      { type: 'deletePreset', name: 'old' },
      { type: 'loadPreset', name: 'old' },
    ]);
    await plugin.openEditor();
    await plugin
      .until(() => notices('problem').map(({ text }) => text))
      .toEqual([
        'Could not save the preset: there is a preset of that name already',
        "Could not save the preset: a name can't be empty, start with a dot or hold a slash",
        'Could not read the preset: No such file or directory',
      ]);
    expect(Buffer.from(notices('preset')[0].bytes).toString()).toBe('second');
    expect([notices('presets')[0].names, notices('presets').at(-1).names]).toEqual([[], ['Film <b>é']]);
    expect(readdirSync(join(home, '.config'), { recursive: true })).toEqual([
      'upstage',
      'upstage/presets',
      'upstage/presets/Film <b>é.json',
    ]);
    const listed = JSON.parse(upstage(['presets', '--json'], { env: { HOME: home } }).stdout);
    expect(listed.at(-1)).toMatchObject({ name: 'Film <b>é', parameters: { 'trim-c': -2 } });
  });

  test("saves the editor's size and memo, and loads a state whose editor field is junk", async () => {
    const memo = '{"name":"\\"é"}';
    const { plugin } = await withHelper(format, [
      { type: 'remember', memo },
      { type: 'resize', width: 1300.5, height: 10 },
    ]);
    expect(JSON.parse(await plugin.save())).not.toHaveProperty('editor');
    await plugin.openEditor();
    await plugin.until(async () => JSON.parse(await plugin.save()).editor).toEqual({ width: 1300, height: 580, memo });
    for (const editor of [null, 5, { width: 'wide' }, { width: 1000, height: 600, memo: 5 }]) {
      expect(await plugin.load(JSON.stringify({ ...JSON.parse(PRESET), editor }))).toBe(true);
    }
  });

  test("tells the page of a script's failure", async () => {
    const { plugin, notices } = await withHelper(format, [READY], { faulty: true });
    await plugin.activate(FAULT_RATES.throwsAtStart);
    await plugin.openEditor();
    await plugin.until(() => notices('setup')).toMatchObject([{ fault: 'a planned fault' }]);
  });

  test('a helper that cannot start has its last words reported', async () => {
    const { plugin } = await withHelper(format, [], { rest: 'echo "libwebkit: cannot open" >&2; exit 127' });
    await plugin.openEditor();
    await plugin
      .until(() => plugin.reports())
      .toContain('cannot show its editor: its helper ended: libwebkit: cannot open');
  });

  test('a helper that keeps dying is given up, and one that hangs holds nothing up', async () => {
    const dying = await withHelper(format, [READY], { rest: 'sleep 0.1; kill -SEGV $$' });
    await dying.plugin.openEditor();
    await dying.plugin
      .until(() => dying.plugin.reports())
      .toContain('cannot show its editor: its helper was ended by signal 11');
    expect(dying.plugin.reports().match(/starting its editor again/g)).toHaveLength(3);

    const { plugin } = await withHelper(format, [READY], { rest: 'exec sleep 1000' });
    await plugin.activate();
    await plugin.openEditor();
    expect(peak(...(await plugin.play(scene(3 * RATE), { pauseMs: 1 })))).toBeGreaterThan(0.1);
    await plugin.ask('closeEditor');
  });

  test('finds the helper through a link to the plugin', async () => {
    const { home } = await withHelper(format, [], { rest: 'touch "$HOME/started"' });
    mkdirSync(join(home, 'links'));
    symlinkSync(join(home, 'plugin.so'), join(home, 'links', 'plugin.so'));
    const env = { ...display.env, HOME: home };
    const plugin = await openPlugin(format, 'Upstage 5.1', { binary: join(home, 'links', 'plugin.so'), env });
    await plugin.openEditor();
    await plugin.until(() => existsSync(join(home, 'started'))).toBe(true);
  });
});

test("the open editor's timer brings news of a latency to a VST3 host that has no other", async () => {
  const { plugin } = await withHelper('vst3', [READY], { habits: { forwards: false } });
  await plugin.activate();
  await plugin.play(scene(4000), { changes: [[1000, 'latency', 2]] });
  expect(plugin.notices).toEqual([]);
  await plugin.openEditor();
  await plugin.until(() => plugin.notices).toEqual(['restart wanted']);
  expect(await plugin.ask('strayCalls')).toBe(0);
});
