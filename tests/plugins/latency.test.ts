import { describe, expect, onTestFinished, test } from 'vitest';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { bounce, temporaryFolder } from '../support/files.ts';
import { FORMATS, openPlugin, RESTLESS_BLOCKS } from '../support/host.ts';
import { SYSTEM, scriptCases } from '../support/host-systems.ts';
import {
  byName,
  differenceDb,
  foldDown,
  impulse,
  joined,
  peak,
  plus,
  RATE,
  scene,
  silence,
  sine,
} from '../support/signals.ts';
import { preset } from '../support/upmix.ts';

const LONGEST_SECONDS = { studio: 4096 / 44100, live: 0.005, zero: 0 };
const state = (parameters) => JSON.stringify({ format: 'upstage', version: 1, parameters });

/** Where an impulse on the left comes out strongest, in the sum of all speakers. */
async function measuredDelay(plugin, frames = 12000) {
  const output = await plugin.play([impulse(frames, 100), silence(frames)], { blocks: RESTLESS_BLOCKS });
  const sum = plus(...foldDown(byName(findLayout('7.1.4').speakers, output)));
  return sum.map(Math.abs).indexOf(peak(sum)) - 100;
}

describe.each(FORMATS)('%s', (format) => {
  describe.each(LATENCIES)('%s', (latency) => {
    test.each(scriptCases(format, [44100, 48000, 96000, 192000]))(
      "at %d Hz reports an impulse's delay, for every preset",
      async (rate) => {
        const plugin = await openPlugin(format, 'Upstage 7.1.4');
        for (const { name } of PRESETS) {
          await plugin.load(state(preset(name, { latency })));
          await plugin.activate(rate);
          expect(await measuredDelay(plugin), name).toBe(plugin.latency);
          expect(plugin.latency / rate).toBeLessThanOrEqual(LONGEST_SECONDS[latency]);
          await plugin.ask('deactivate');
        }
      },
    );

    test.each(scriptCases(format, ['spread-dynamic', 'natural', 'mono-room']))(
      '%s matches its bounce',
      async (name) => {
        const input = scene(RATE / 2);
        const plugin = await openPlugin(format, 'Upstage 7.1.4');
        await plugin.load(state(preset(name, { latency })));
        await plugin.activate();
        const options = ['--layout', '7.1.4', '--preset', name, '--set', `latency=${latency}`];
        const bounced = bounce(temporaryFolder(onTestFinished), input, options);
        expect(differenceDb(await plugin.playAligned(input, { blocks: RESTLESS_BLOCKS }), bounced)).toBeLessThanOrEqual(
          SYSTEM.sameAsCommandDb,
        );
      },
    );
  });

  test.each([
    ['a parameter', (plugin) => plugin.set({ latency: 1 })],
    ['a loaded state', (plugin) => plugin.load(state({ latency: 'live' }))],
  ])('a change by %s asks the host for a restart, and waits for it', async (_, change) => {
    const plugin = await openPlugin(format, 'Upstage 7.1.4');
    await plugin.activate();
    plugin.notices = [];
    await change(plugin);
    expect(await measuredDelay(plugin)).toBe(2560);
    expect(plugin.notices.filter((notice) => notice !== 'values changed')).toEqual(['restart wanted']);

    await plugin.ask('deactivate');
    await plugin.activate();
    expect([plugin.latency, await measuredDelay(plugin)]).toEqual([240, 240]);
    if (format === 'clap') expect(plugin.notices.at(-1)).toBe('latency changed');
  });
});

test('clap asks for a restart when automation moves the latency', async () => {
  const plugin = await openPlugin('clap');
  await plugin.activate();
  await plugin.play(scene(4000), { changes: [[1000, 'latency', 2]] });
  expect(plugin.notices).toEqual(['latency changed', 'restart wanted']);
  expect((await plugin.ask('timing')).latency).toBe(2560);
});

test.each([
  [0, 2, 0],
  [2, 0, 2560],
  [0, 1, 240],
])('vst3 goes from latency %d to %d without a click in a host that only asks again', async (from, to, frames) => {
  const plugin = await openPlugin('vst3', 'Upstage Stereo');
  await plugin.set({ latency: from });
  await plugin.activate();
  const wave = sine(RATE, 101, 0.5);
  const play = async (start, end) =>
    (await plugin.play([wave.slice(start, end), silence(end - start)], { blocks: [64] }))[0];
  const before = await play(0, 20000);
  await plugin.set({ latency: to });
  expect((await plugin.ask('timing')).latency).toBe(frames);
  const left = joined([before, await play(20000, RATE)]);
  expect(plugin.heapCalls).toBe(0);
  expect(peak(left.subarray(1).map((sample, i) => sample - left[i]))).toBeLessThan(0.008);
  expect(differenceDb([left.slice(30000)], [wave.slice(30000 - frames, RATE - frames)])).toBe(-200);
});

describe.each(FORMATS)('the limiter of the %s', (format) => {
  test.each([
    ['studio', 2560],
    ['zero', 0],
  ])('adds its look-ahead to %s only while it is on, and tells the host', async (latency, frames) => {
    const plugin = await openPlugin(format, 'Upstage 7.1.4');
    await plugin.load(state({ latency }));
    await plugin.activate();
    for (const limiter of [1, 0]) {
      plugin.notices = [];
      await plugin.set({ limiter });
      await plugin.play([silence(9000), silence(9000)]);
      expect(plugin.notices).toContain('restart wanted');
      expect(plugin.heapCalls).toBe(0);
      await plugin.ask('deactivate');
      await plugin.activate();
      expect([plugin.latency, await measuredDelay(plugin)]).toEqual(Array(2).fill(frames + 128 * limiter));
    }
  });

  test('matches its bounce', async () => {
    const input = scene(RATE / 2).map((side) => joined([silence(4000), side, silence(RATE / 2)]));
    const plugin = await openPlugin(format, 'Upstage 7.1.4');
    await plugin.load(state({ limiter: true, ceiling: -20 }));
    await plugin.activate();
    const bounced = bounce(temporaryFolder(onTestFinished), input, [
      '--layout',
      '7.1.4',
      '--set',
      'limiter=on',
      '--set',
      'ceiling=-20',
    ]);
    expect(peak(...bounced)).toBeCloseTo(0.1, 2);
    expect(differenceDb(await plugin.playAligned(input, { blocks: RESTLESS_BLOCKS }), bounced)).toBeLessThanOrEqual(
      SYSTEM.sameAsCommandDb,
    );
  });
});
