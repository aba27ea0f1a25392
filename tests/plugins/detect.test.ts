import { describe, expect, test } from 'vitest';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { writeSettings } from '../../dsp-ts/settings/state.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { changing, DETECTING, inTurn, mixOf } from '../support/changing.ts';
import { FORMATS, openPlugin, RESTLESS_BLOCKS } from '../support/host.ts';
import { chooseInHost } from '../support/host-presets.ts';
import { differenceDb, noise, scene, silence } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const input = inTurn(changing('5.1.2'), mixOf('5.1.2', 5000));

test.each(LATENCIES.map((latency, i) => [latency, FORMATS[i % 2]]))(
  'in %s, the %s follows a changing programme at its usual latency, without the heap and whatever the blocks',
  async (latency, format) => {
    const plugin = await openPlugin(format);
    await plugin.setLayouts('5.1.2', '5.1.2');
    await plugin.set({ latency: LATENCIES.indexOf(latency) });
    await plugin.activate();
    const usual = plugin.latency;
    await plugin.set({ ...DETECTING, 'source-detect': 1 });
    const outputs = [];
    for (const blocks of [[4096], RESTLESS_BLOCKS]) {
      outputs.push(await plugin.playAligned(input, { blocks, inPlace: true, resetFirst: true }));
      expect(plugin.heapCalls).toBe(0);
    }
    expect((await plugin.ask('timing')).latency).toBe(usual);
    expect(differenceDb(outputs[1], outputs[0])).toBe(-200);
    expect(differenceDb(outputs[0], Object.values(upmix(input, '5.1.2', { ...DETECTING, latency })))).toBeLessThan(
      -120,
    );
  },
);

describe.each(FORMATS)('on a 5.1 bus, a new %s', (format) => {
  const mix = Array.from({ length: 6 }, (_, i) => noise(12000, i + 1));

  async function onSurroundBus() {
    const plugin = await openPlugin(format);
    await plugin.setLayouts('5.1', '5.1');
    await plugin.activate();
    return plugin;
  }

  test('passes a real mix whole, also once a factory preset is chosen', async () => {
    const plugin = await onSurroundBus();
    expect(differenceDb(await plugin.playAligned(mix), mix)).toBeLessThan(-100);
    for (const { name } of PRESETS) {
      await chooseInHost(plugin, name);
      expect((await plugin.values())['source-detect'], name).toBe(1);
    }
    await chooseInHost(plugin, 'film');
    expect(differenceDb(await plugin.playAligned(mix, { resetFirst: true }), mix)).toBeLessThan(-100);
  });

  test('upmixes stereo as a stereo bus does', async () => {
    const stereo = scene(12000);
    const output = await (await onSurroundBus()).playAligned([...stereo, ...Array(4).fill(silence(12000))]);
    expect(differenceDb(output, Object.values(upmix(stereo, '5.1')))).toBeLessThan(-120);
  });

  test('stops detecting for a state that lacks the parameter, and a factory preset leaves that so', async () => {
    const plugin = await onSurroundBus();
    await plugin.load(writeSettings({}));
    await chooseInHost(plugin, 'natural');
    expect(differenceDb(await plugin.playAligned(mix), Object.values(upmix(mix.slice(0, 2), '5.1')))).toBeLessThan(
      -120,
    );
  });
});
