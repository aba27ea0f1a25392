import { describe, expect, test } from 'vitest';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { restlessAutomation } from '../support/automation.ts';
import { openPlugin, RESTLESS_BLOCKS } from '../support/host.ts';
import { scriptCases } from '../support/host-systems.ts';
import { differenceDb, noise, peak, RATE, scene } from '../support/signals.ts';

// The formats share the engine, and differ only in how they deliver changes.
const CASES = [...scriptCases('clap', LATENCIES).map((latency) => ['clap', latency]), ['vst3', 'zero']];
const channelsOf = (count, frames) => Array.from({ length: count }, (_, i) => noise(frames, i + 1));

describe.each(CASES)('%s in %s', (format, latency) => {
  async function active(input, output) {
    const plugin = await openPlugin(format);
    await plugin.setLayouts(input, output);
    await plugin.set({ latency: LATENCIES.indexOf(latency), 'source-detect': 0 });
    await plugin.activate();
    return plugin;
  }

  test.each(
    scriptCases(format, [
      [
        'stereo',
        scene(2 * RATE),
        'source',
        'monitor',
        'monitor-layout',
        'matrix-decode',
        'matrix-encode',
        'ambisonics',
      ],
      ['7.1.4', channelsOf(12, 2 * RATE)],
    ]),
  )(
    'gives the same samples under automation from %s, whatever the blocks and threads',
    async (bus, input, ...leftOut) => {
      const changes = restlessAutomation(2 * RATE, ...leftOut);
      const outputs = [];
      for (const options of [
        { blocks: [16384] },
        { blocks: [1, 30, 7, 64] },
        { blocks: RESTLESS_BLOCKS, changeThreads: true },
      ]) {
        outputs.push(await (await active(bus, '7.1.4')).play(input, { ...options, changes }));
      }
      expect(peak(...outputs[0])).toBeGreaterThan(0.1);
      expect(differenceDb(outputs[1], outputs[0])).toBe(-200);
      expect(differenceDb(outputs[2], outputs[0])).toBe(-200);
    },
  );

  test.each(
    scriptCases(format, [
      ['stereo', '9.1.6', 2, 'source', 'monitor', 'monitor-layout', 'matrix-decode', 'matrix-encode', 'ambisonics'],
      ['mono', '2.1', 1],
      ['stereo', 'mono', 2],
      ['stereo', 'stereo', 2, 'source'],
      ['9.1.6', '9.1.6', 16],
    ]),
  )('never touches the heap from %s to %s, with the parameters moving', async (bus, layout, channels, ...leftOut) => {
    const plugin = await active(bus, layout);
    for (const [frames, resetFirst] of [
      [3 * RATE, false],
      [RATE / 2, true],
    ]) {
      const changes = restlessAutomation(frames, ...leftOut);
      const output = await plugin.play(channelsOf(channels, frames), { blocks: RESTLESS_BLOCKS, changes, resetFirst });
      expect(plugin.heapCalls).toBe(0);
      expect(peak(...output)).toBeLessThan(1000);
    }
    await plugin.close();
    expect(plugin.errorOutput + plugin.notices).not.toContain('failed');
  });

  test('Ambisonics changes its order without the heap, and leaves the other outputs silent', async () => {
    const plugin = await active('stereo', '9.1.6');
    const changes = [
      [0, 'ambisonics', 3],
      [6000, 'ambisonics', 1],
    ];
    const output = await plugin.play(scene(RATE / 2), { blocks: [64], changes });
    expect(plugin.heapCalls).toBe(0);
    expect(output.map((channel) => peak(channel.subarray(-4000)) > 0)).toEqual(output.map((_, i) => i < 4));
  });

  test('the Lt/Rt decoder steers alike whatever the blocks, and without the heap', async () => {
    const plugin = await active('stereo', '9.1.6');
    const settings = { 'matrix-decode': 1, 'matrix-shift': 1, 'dialogue-level': 3, 'surround-amount': 100 };
    const changes = [...Object.entries(settings).map((change) => [0, ...change]), [9000, 'surround-amount', 40]];
    const play = (blocks) => plugin.play(scene(RATE / 2), { blocks, changes, resetFirst: true });
    const steered = await play([1, 30, 7, 64]);
    expect(plugin.heapCalls).toBe(0);
    expect(peak(steered[4])).toBeGreaterThan(0.01);
    expect(differenceDb(await play([16384]), steered)).toBe(-200);
  });

  test('the correlation hold steers alike whatever the blocks, and without the heap', async () => {
    const plugin = await active('mono', 'stereo');
    const play = (hold, blocks) => {
      const changes = Object.entries({ 'mono-method': 3, 'room-hold': hold, 'room-correlation': 0.8 });
      return plugin.play([noise(RATE)], { blocks, changes: changes.map((change) => [0, ...change]), resetFirst: true });
    };
    const steered = await play(1, [1, 30, 7, 64]);
    expect(plugin.heapCalls).toBe(0);
    expect(differenceDb(await play(1, [16384]), steered)).toBe(-200);
    expect(differenceDb(await play(0, [16384]), steered)).toBeGreaterThan(-40);
  });

  test('a reset leaves nothing of the past, whatever has been switched', async () => {
    const plugin = await active('stereo', '7.1.4');
    const input = scene(RATE + 77);
    const changes = restlessAutomation(RATE, 'latency');
    const first = await plugin.play(input, { changes });
    expect(differenceDb(await plugin.play(input, { changes, resetFirst: true }), first)).toBe(-200);
  });
});
