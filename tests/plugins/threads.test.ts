// News that arises off the main thread must reach the host on it, and engines may come and go while audio runs.

import { describe, expect, test } from 'vitest';
import { writeSettings } from '../../dsp-ts/settings/state.ts';
import { openPlugin } from '../support/host.ts';
import { LINUX, SYSTEM } from '../support/host-systems.ts';
import { differenceDb, peak, scene } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const LIVE = writeSettings({ latency: 'live', 'trim-c': -3 });
const ON_WORKER = [undefined, { onWorker: true }];

/** Elsewhere a VST3 has the system's timer, and needs no run loop of the host's. */
const ON_LINUX = SYSTEM === LINUX;

async function active(format, habits) {
  const plugin = await openPlugin(format, 'Upstage 5.1', { habits });
  await plugin.activate();
  plugin.notices = [];
  return plugin;
}

const WITH_RUN_LOOPS = [
  ['vst3', 'a host that gives each plugin a run loop', { name: 'Host', runLoop: 'plugin', forwards: false }],
  ['vst3', 'a host that gives the factory a run loop', { name: 'Host', runLoop: 'factory', forwards: false }],
];

describe.each([
  ['clap', 'any host', {}],
  ...(ON_LINUX ? WITH_RUN_LOOPS : []),
  ['vst3', 'a host with no run loop', { name: 'Host' }],
])('%s in %s', (format, _, habits) => {
  test('tells of a state that a worker has loaded, once, on the main thread', async () => {
    const plugin = await active(format, habits);
    expect(await plugin.load(LIVE, ...ON_WORKER)).toBe(true);
    for (let pass = 0; pass < 2; pass++) await plugin.play(scene(2000));
    expect(await plugin.ask('strayCalls')).toBe(0);
    expect(plugin.notices.toSorted()).toEqual(['restart wanted', 'values changed']);
    expect(await plugin.values()).toMatchObject({ latency: 1, 'trim-c': -3 });
  });

  test('tells of each latency that comes only with the audio, once, on the main thread', async () => {
    const plugin = await active(format, habits);
    for (const [latency, frames] of [
      [1, 240],
      [0, 2560],
      [2, 0],
    ]) {
      plugin.notices = [];
      await plugin.play(scene(4000), { changes: [[1000, 'latency', latency]] });
      expect(plugin.heapCalls).toBe(0);
      await plugin.play(scene(4000));
      expect(plugin.notices).toEqual(['restart wanted']);
      await plugin.ask('deactivate');
      await plugin.activate();
      expect(plugin.latency).toBe(frames);
    }
    expect(await plugin.ask('strayCalls')).toBe(0);
  });
});

test.runIf(ON_LINUX)(
  'vst3 keeps news for the next edit, in a host that offers no other way to the main thread',
  async () => {
    const plugin = await active('vst3', { forwards: false });
    await plugin.load(LIVE, ...ON_WORKER);
    await plugin.play(scene(2000));
    expect(plugin.notices).toEqual([]);
    await plugin.set({ 'trim-l': 1 });
    expect(plugin.notices).toEqual(['values changed', 'restart wanted']);
    expect(await plugin.ask('strayCalls')).toBe(0);
  },
);

test.runIf(!ON_LINUX)("vst3 tells its news from the system's timer, with no audio and no edit", async () => {
  const plugin = await active('vst3', { forwards: false });
  await plugin.load(LIVE, ...ON_WORKER);
  await plugin.until(() => plugin.notices.toSorted()).toEqual(['restart wanted', 'values changed']);
  expect(await plugin.ask('strayCalls')).toBe(0);
});

test('vst3 tells Ardour nothing from inside a load, and of the latency from another thread', async () => {
  const plugin = await active('vst3', { name: 'Ardour' });
  await plugin.load(LIVE);
  await expect.poll(() => plugin.ask('strayCalls'), { timeout: 30_000 }).toBe(1);
  expect(plugin.notices).toEqual([]);
  expect((await plugin.ask('timing')).latency).toBe(240);
});

test.runIf(ON_LINUX).each(['plugin', 'factory'])("vst3 leaves no timer on the %s's run loop", async (runLoop) => {
  const plugin = await active('vst3', { name: 'Host', runLoop });
  expect(await plugin.ask('timers')).toBe(1);
  plugin.habits.runLoop = '';
  await plugin.create('Upstage 5.1');
  expect(await plugin.ask('timers')).toBe(0);
});

// FL Studio's Patcher does so.
test('vst3 may be switched off and on while its audio thread goes on calling, and is silent while off', async () => {
  const plugin = await active('vst3');
  const input = scene(6000);
  await plugin.start(input, { loops: 0, blocks: [64, 1000] });
  for (let turn = 0; turn < 6; turn++) {
    expect(await plugin.ask('setActive', { on: false })).toBe(true);
    await plugin.ask('edit', { id: plugin.ids.latency, value: (turn + 1) % 3 });
    expect(await plugin.ask('setActive', { on: true })).toBe(true);
  }
  await plugin.finish();
  expect(plugin.heapCalls).toBe(0);
  const output = await plugin.playAligned(input, { resetFirst: true });
  expect(differenceDb(output, Object.values(upmix(input, '5.1')))).toBeLessThan(-120);
  await plugin.ask('setActive', { on: false });
  expect(peak(...(await plugin.play(input)))).toBe(0);
});

test.each(['Host', 'Ardour'])(
  'vst3 builds and frees engines for new latencies in %s while audio runs',
  async (name) => {
    const plugin = await active('vst3', { name, runLoop: 'plugin' });
    const input = scene(6000);
    await plugin.start(input, { loops: 0, blocks: [64, 1000] });
    for (let turn = 1; turn <= 6; turn++) {
      await plugin.ask('edit', { id: plugin.ids.latency, value: turn % 3 });
      expect((await plugin.ask('timing')).latency).toBe([2560, 240, 0][turn % 3]);
    }
    await plugin.finish();
    expect(plugin.heapCalls).toBe(0);
    const output = await plugin.playAligned(input, { resetFirst: true });
    expect(differenceDb(output, Object.values(upmix(input, '5.1')))).toBeLessThan(-120);
  },
);
