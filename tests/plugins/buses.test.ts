import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findLayout, MORE_SOURCE_NAMES } from '../../dsp-ts/layouts.ts';
import { optionIndex } from '../../dsp-ts/settings/parameters.ts';
import { FORMATS, openPlugin } from '../support/host.ts';
import { differenceDb, noise, RATE, scene, silence } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const STEREO = [0, 1];
const input = scene(RATE / 2);

const bits = (mask) => Array.from({ length: 64 }, (_, bit) => bit).filter((bit) => (BigInt(mask) >> BigInt(bit)) & 1n);

/** Plays the input, and expects these speakers of the layout, in this order. */
async function expectSpeakers(plugin, layout, names) {
  await plugin.activate();
  const speakers = upmix(input, layout);
  const expected = names.split(' ').map((name) => speakers[name]);
  expect(differenceDb(await plugin.playAligned(input), expected)).toBeLessThan(-120);
}

describe.each(FORMATS)('%s', (format) => {
  test.each([
    ['Upstage Stereo', 0x3],
    ['Upstage 5.1', 0x3f],
    ['Upstage 7.1', 0x63f],
    ['Upstage 5.1.4', 0x2d03f],
    ['Upstage 7.1.4', 0x2d63f],
  ])('%s starts with stereo in and its own layout out', async (name, mask) => {
    const plugin = await openPlugin(format, name);
    expect(await plugin.ask('buses')).toEqual({ input: STEREO, output: bits(mask) });
  });

  test.each([
    ['5.1', 0x60f, 'L R C LFE Ls Rs'],
    ['7.1', 0x63f, 'L R C LFE Lrs Rrs Ls Rs'],
    ['5.1.2', 0x503f, 'L R C LFE Ls Rs Ltf Rtf'],
    ['7.1.2', 0x563f, 'L R C LFE Lrs Rrs Ls Rs Ltm Rtm'],
    ['5.0.2', 0x5037, 'L R C Ls Rs Ltf Rtf'],
    ['5.0.4', 0x2d037, 'L R C Ls Rs Ltf Rtf Ltr Rtr'],
    ['7.0.2', 0x5637, 'L R C Lrs Rrs Ls Rs Ltm Rtm'],
    ['7.0.4', 0x2d637, 'L R C Lrs Rrs Ls Rs Ltf Rtf Ltr Rtr'],
    ['9.1.4', 0x2d6ff, 'L R C LFE Lrs Rrs Lw Rw Ls Rs Ltf Rtf Ltr Rtr'],
  ])('tells %s by its speakers, not its width', async (layout, mask, names) => {
    const plugin = await openPlugin(format, 'Upstage Stereo');
    expect(await plugin.ask('setBuses', { input: STEREO, output: bits(mask) })).toBe(true);
    expect((await plugin.ask('buses')).output).toEqual(bits(mask));
    await expectSpeakers(plugin, layout, names);
  });

  test('keeps its buses while active', async () => {
    const plugin = await openPlugin(format);
    await plugin.activate();
    expect(await plugin.setLayouts('stereo', '7.1')).toBe(false);
    expect(await plugin.ask('buses')).toEqual({ input: STEREO, output: bits(0x3f) });
  });

  test('refuses an input whose speakers the output lacks', async () => {
    const plugin = await openPlugin(format);
    expect(await plugin.setLayouts('5.1', 'stereo')).toBe(false);
    expect(await plugin.setLayouts('5.1.2', '7.1')).toBe(false);
    expect(await plugin.setLayouts('7.1', '5.1.4')).toBe(false);
  });

  test.each([
    ['mono', 'mono'],
    ['mono', 'stereo'],
    ['mono', '7.1.4'],
    ['3.0', '5.0.4'],
    ['quad', '7.1.6'],
    ['5.0', '5.1.2'],
    ['5.1', '7.1.4'],
    ['7.0', '7.1'],
    ['7.1', '9.1.6'],
  ])('takes %s to %s, from a bus of its own or, with `source`, from one as wide as the output', async (from, to) => {
    const [source, layout] = [findLayout(from), findLayout(to)];
    const channels = source.speakers.map((_, i) => noise(RATE / 2, i + 1));
    const expected = Object.values(upmix(channels, to));
    const plugin = await openPlugin(format);
    expect(await plugin.setLayouts(from, to)).toBe(true);
    await plugin.set({ 'source-detect': 0 });
    await plugin.activate();
    expect(differenceDb(await plugin.playAligned(channels), expected)).toBeLessThan(-120);

    await plugin.ask('deactivate');
    await plugin.setLayouts(to, to);
    const id = MORE_SOURCE_NAMES.includes(from) ? 'source-more' : 'source';
    await plugin.set({ [id]: optionIndex(id, from) });
    await plugin.activate();
    const placed = layout.speakers.map(
      (speaker, i) => channels[from === 'mono' ? i : source.speakers.indexOf(speaker)] ?? silence(RATE / 2),
    );
    expect(differenceDb(await plugin.playAligned(placed, { inPlace: true }), expected)).toBeLessThan(-120);
  });

  test('plays 7.1.4 for headphones on a plain stereo bus', async () => {
    const plugin = await openPlugin(format, 'Upstage Stereo');
    await plugin.set({ monitor: optionIndex('monitor', 'binaural') });
    await plugin.activate();
    const { L, R } = upmix(input, '7.1.4', { monitor: 'binaural' });
    expect(differenceDb(await plugin.playAligned(input), [L, R])).toBeLessThan(-120);
  });
});

describe('clap', () => {
  test('plays in the channel order that the host gives', async () => {
    const plugin = await openPlugin('clap');
    expect(await plugin.ask('setBuses', { input: STEREO, output: [0, 2, 1, 9, 10, 3] })).toBe(true);
    await expectSpeakers(plugin, '5.1', 'L C R Ls Rs LFE');
  });

  test.each([
    [7, 0x637],
    [8, 0x63f],
  ])('a bare count of %d gets the usual layout of that width', async (count, mask) => {
    const plugin = await openPlugin('clap');
    expect(await plugin.ask('setBuses', { input: count, output: count })).toBe(true);
    expect(await plugin.ask('buses')).toEqual({ input: bits(mask), output: bits(mask) });
  });

  test.each([[11], [0], [[0, 0]], [[0, 1, 8]], [[0, 255]], [bits(0x1ffff)]])('refuses %j', async (output) => {
    const plugin = await openPlugin('clap');
    expect(await plugin.ask('setBuses', { input: STEREO, output })).toBe(false);
    expect((await plugin.ask('buses')).output).toEqual(bits(0x3f));
  });

  test('every entry of its menu of port layouts can be chosen', async () => {
    const plugin = await openPlugin('clap');
    const configs = await plugin.ask('configs');
    expect(configs.map(({ name }) => name)).toEqual(expect.arrayContaining(['stereo to 9.1.6', '7.1.4 to 7.1.4']));
    for (const { id, name, inputs, outputs } of configs) {
      expect(await plugin.ask('selectConfig', { id })).toBe(true);
      const { input, output } = await plugin.ask('buses');
      expect([input.length, output.length]).toEqual([inputs, outputs]);
      expect((await plugin.ask('configs')).filter(({ current }) => current)).toMatchObject([{ name }]);
    }
    expect(await plugin.ask('selectConfig', { id: 12345 })).toBe(false);
  });

  test('renders offline as it does in real time, and announces its latency', async () => {
    const plugin = await openPlugin('clap');
    expect(await plugin.ask('render', { mode: 1 })).toBe(true);
    await expectSpeakers(plugin, '5.1', 'L R C LFE Ls Rs');
    expect(plugin.notices).toEqual(['latency changed']);
  });
});

describe('vst3', () => {
  test.each([
    ['7.1', 0xff, 'L R C LFE Lrs Rrs Ls Rs'],
    ['5.1.4', 0x3ff, 'L R C LFE Ls Rs Ltf Rtf Ltr Rtr'],
    ['7.1.4', 0xfff, 'L R C LFE Lrs Rrs Ls Rs Ltf Rtf Ltr Rtr'],
  ])("takes Ardour's lowest bits for %s", async (layout, mask, names) => {
    const plugin = await openPlugin('vst3', `Upstage ${layout}`, { habits: { name: 'Ardour' } });
    expect(await plugin.ask('setBuses', { input: STEREO, output: bits(mask) })).toBe(true);
    await expectSpeakers(plugin, layout, names);
  });

  test("takes 9.1.6 with the newer SDK's wide speakers, which come last", async () => {
    const plugin = await openPlugin('vst3');
    expect(await plugin.ask('setBuses', { input: STEREO, output: [...bits(0x302d63f), 59, 60] })).toBe(true);
    await expectSpeakers(plugin, '9.1.6', 'L R C LFE Lrs Rrs Ls Rs Ltf Rtf Ltr Rtr Ltm Rtm Lw Rw');
  });

  test.each([0x3ff, 0xfff, 0xffff])('takes the lowest bits %d, which name no layout, in any host', async (mask) => {
    const plugin = await openPlugin('vst3');
    expect(await plugin.ask('setBuses', { input: STEREO, output: bits(mask) })).toBe(true);
  });

  test.each([
    ['Upstage 5.1', ''],
    ['Upstage 5.1', 'Ardour'],
    ['Upstage 7.1', ''],
    ['Upstage 7.1', 'REAPER'],
  ])('%s answers SDDS with 7.1 in the host %j', async (variant, name) => {
    const plugin = await openPlugin('vst3', variant, { habits: { name } });
    expect(await plugin.ask('setBuses', { input: STEREO, output: bits(0xff) })).toBe(false);
    expect(await plugin.ask('setBuses', { input: bits(0xff), output: bits(0x63f) })).toBe(false);
    expect(await plugin.ask('setBuses', { input: bits(0xff), output: bits(0xff) })).toBe(false);
    expect(await plugin.ask('buses')).toEqual({ input: bits(0x63f), output: bits(0x63f) });
  });

  test.each([
    ['9.0.4', '7.0.4', 0x2d6f7, 0x2d637],
    ['9.0.6', '7.0.6', 0x302d6f7, 0x302d637],
    ['9.1.2', '7.1.2', 0x30006ff, 0x300063f],
    ['4.0.4', '5.0.2', 0x2d033, 0x5037],
    ['5.1.4 with a top centre', '5.1.4', 0x2d83f, 0x2d03f],
    ['5.1 with three top fronts', '5.1.2', 0x703f, 0x503f],
    ['9.1 at ear level', '7.1', 0x6ff, 0x63f],
    ['6.1', '7.0', 0x13f, 0x637],
  ])('answers %s with %s', async (_, __, wanted, offered) => {
    const plugin = await openPlugin('vst3');
    expect(await plugin.ask('setBuses', { input: bits(wanted), output: bits(wanted) })).toBe(false);
    expect(await plugin.ask('buses')).toEqual({ input: bits(offered), output: bits(offered) });
  });

  test('answers any arrangement with one that it then accepts', async () => {
    const plugin = await openPlugin('vst3');
    const positions = fc.uniqueArray(fc.oneof(fc.nat(19), fc.nat(63)), { maxLength: 30 });
    const property = fc.asyncProperty(positions, positions, fc.boolean(), async (first, output, same) => {
      await plugin.ask('setBuses', { input: same ? output : first, output });
      const offer = await plugin.ask('buses');
      expect(offer.output.length).toBeLessThanOrEqual(Math.max(2, output.length));
      expect(await plugin.ask('setBuses', offer)).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
