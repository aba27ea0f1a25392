// Hosts at their least orderly. `npm run sanitize` runs this, like every test of the plugins, under sanitizers.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { readState, writeSettings } from '../../dsp-ts/settings/state.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { FORMATS, openPlugin } from '../support/host.ts';
import { scriptCases } from '../support/host-systems.ts';
import { cut, differenceDb, fadingAway, hasSubnormal, peak, RATE, scene } from '../support/signals.ts';
import { preset } from '../support/upmix.ts';

const INSTANCES = 32;

const anyBlocks = fc.array(fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 5000 })), {
  minLength: 20,
  maxLength: 40,
});

/** As [frame, id, value], in order of time. A value may lie outside its range, or between two options. */
function anyAutomation(frames) {
  const changes = PARAMETERS.map(({ id, min, max }) =>
    fc.tuple(
      fc.nat(frames - 1),
      fc.constant(id),
      fc.nat(120).map((share) => min + ((max - min) * (share - 10)) / 100),
    ),
  );
  const list = fc.array(fc.oneof(...changes), { minLength: 200, maxLength: 400 });
  return list.map((all) => all.toSorted((a, b) => a[0] - b[0]));
}

async function expectNoFault(plugin) {
  await plugin.close();
  expect(plugin.reports()).not.toContain('script failed');
}

describe.each(FORMATS)('%s', (format) => {
  test.each(LATENCIES)('in %s, random blocks and threads change no sample of random automation', async (latency) => {
    const input = scene(RATE / 2);
    const plugin = await openPlugin(format, 'Upstage 7.1.4');
    await plugin.set({ latency: LATENCIES.indexOf(latency) });
    const state = await plugin.save();
    await plugin.activate();
    for (const [blocks, changes] of fc.sample(fc.tuple(anyBlocks, anyAutomation(RATE / 2)), { seed: 1, numRuns: 4 })) {
      const outputs = [];
      for (const options of [{ blocks: [4096] }, { blocks, changeThreads: true }]) {
        await plugin.load(state);
        outputs.push(await plugin.play(input, { ...options, changes, resetFirst: true }));
        expect(plugin.heapCalls).toBe(0);
      }
      expect(peak(...outputs[0])).toBeGreaterThan(0.01);
      expect(differenceDb(outputs[1], outputs[0])).toBe(-200);
    }
    await expectNoFault(plugin);
  });

  test('state is saved and loaded while audio runs, and the last one is heard', async () => {
    const input = scene(RATE / 4);
    const plugin = await openPlugin(format, 'Upstage 7.1.4');
    await plugin.activate();
    const [blocks] = fc.sample(anyBlocks, { seed: 2, numRuns: 1 });
    await plugin.start(input, { blocks, loops: 0, changeThreads: true });
    const states = LATENCIES.toReversed().flatMap((latency) =>
      PRESETS.map(({ name }) => writeSettings(preset(name, { latency }))),
    );
    for (const state of states) {
      expect(await plugin.load(state, 100)).toBe(true);
      expect(await plugin.load(state.slice(0, -9))).toBe(false);
      expect(readState(await plugin.save(100))).toEqual(readState(state));
      await plugin.ask('timing');
    }
    expect(peak(...(await plugin.finish()))).toBeLessThan(10);
    expect(plugin.cost.blocks).toBeGreaterThan(states.length);
    expect(plugin.heapCalls).toBe(0);

    const calm = await openPlugin(format, 'Upstage 7.1.4');
    await calm.load(states.at(-1));
    await calm.activate();
    expect(differenceDb(await plugin.play(input, { resetFirst: true }), await calm.play(input))).toBe(-200);
    await expectNoFault(plugin);
  });

  test(`${INSTANCES} instances play at once, each as it does alone`, async () => {
    const input = scene(RATE / 4);
    const plugins = [await openPlugin(format, 'Upstage 7.1.4')];
    while (plugins.length < INSTANCES) plugins.push(await plugins.at(-1).sibling('Upstage 7.1.4'));
    const alone = [];
    for (const [i, plugin] of plugins.entries()) {
      const settings = { latency: LATENCIES[i % LATENCIES.length], 'output-gain': -i / 4 };
      await plugin.load(writeSettings(preset(PRESETS[i % PRESETS.length].name, settings)));
      await plugin.activate();
      alone.push(await plugin.play(input));
    }
    // Slowly, so that the first still plays when the last has started.
    for (const plugin of plugins) await plugin.start(input, { blocks: [256], paceHz: RATE / 8, resetFirst: true });
    for (const [i, plugin] of plugins.entries()) {
      expect(differenceDb(await plugin.finish(), alone[i]), `instance ${i}`).toBe(-200);
      expect(plugin.heapCalls).toBe(0);
    }
    await expectNoFault(plugins[0]);
  });

  test('a state that is cut short or damaged at random is refused whole, or opens as the command reads it', async () => {
    const plugin = await openPlugin(format);
    const whole = JSON.stringify({
      ...JSON.parse(await plugin.save()),
      editor: { width: 1000, height: 600, memo: '{"tab":"é"}' },
    });
    const bytes = Buffer.from(whole);
    const place = fc.nat(bytes.length - 1);
    const typed = fc.constantFrom(...'0123456789-.e"\\{}[],: \0').map((character) => character.charCodeAt(0));
    const damaged = fc
      .array(fc.tuple(place, fc.oneof(typed, fc.nat(255))), { minLength: 1, maxLength: 2 })
      .map((hits) => {
        const copy = Buffer.from(bytes);
        for (const [at, byte] of hits) copy[at] = byte;
        return copy;
      });
    const anyState = fc.oneof(
      place.map((length) => bytes.subarray(0, length)),
      damaged,
      fc.uint8Array({ maxLength: 3000, size: 'max' }),
      fc.json().map((parameters) => `{"format":"upstage","version":1,"parameters":${parameters}}`),
    );
    await plugin.activate();
    await plugin.start(scene(RATE / 4), { loops: 0, paceHz: RATE });
    const before = writeSettings({ 'trim-c': -3 });
    await plugin.load(before);
    let accepted = 0;
    for (const state of fc.sample(anyState, { seed: 1, numRuns: 120 })) {
      const opened = await plugin.load(state);
      expect(readState(await plugin.save())).toEqual(readState(opened ? String(state) : before));
      if (opened) await plugin.load(before);
      accepted += Number(opened);
    }
    expect(accepted).toBeGreaterThan(0);
    expect(peak(...(await plugin.finish()))).toBeLessThan(100);
    await expectNoFault(plugin);
  });
});

test.each(scriptCases('clap', LATENCIES))(
  'in %s, input that fades away gives no subnormal number, and ends in silence',
  async (latency) => {
    const input = fadingAway(scene(2 * RATE));
    const plugin = await openPlugin('clap', 'Upstage 7.1.4');
    for (const { name } of PRESETS) {
      await plugin.load(writeSettings(preset(name, { latency })));
      await plugin.activate();
      const output = await plugin.play(input);
      expect(output.some(hasSubnormal), name).toBe(false);
      expect(peak(...(await plugin.play(cut(input, -RATE / 10), { loops: 20 }))), name).toBe(0);
      await plugin.ask('deactivate');
    }
  },
);
