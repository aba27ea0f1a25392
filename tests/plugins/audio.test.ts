import { describe, expect, onTestFinished, test } from 'vitest';
import { LAYOUTS } from '../../dsp-ts/layouts.ts';
import { music, trackPath } from '../quality/material.ts';
import { bounce, temporaryFolder } from '../support/files.ts';
import { FORMATS, openPlugin, RESTLESS_BLOCKS } from '../support/host.ts';
import { byName, cut, differenceDb, foldDown, noise, padded, peak, RATE, scene, silence } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const song = cut(music(trackPath(2)), 0, 4 * RATE);
const input = scene(RATE);

describe.each(FORMATS)('%s', (format) => {
  const active = async (name = 'Upstage 7.1.4', rate = RATE) => {
    const plugin = await openPlugin(format, name);
    await plugin.activate(rate);
    return plugin;
  };

  test.each(['5.1', '7.1.4'])('matches the bounce of real music at %s, after its latency', async (layout) => {
    const plugin = await active(`Upstage ${layout}`);
    const bounced = bounce(temporaryFolder(onTestFinished), song, ['--layout', layout]);
    expect(Math.min(...bounced.map((channel) => peak(channel)))).toBeGreaterThan(1e-4);
    expect(differenceDb(await plugin.playAligned(song, { blocks: RESTLESS_BLOCKS }), bounced)).toBeLessThan(-120);
  });

  test('matches the bounce with its own saved state as the preset', async () => {
    const plugin = await openPlugin(format);
    await plugin.set({ 'centre-amount': 40, 'lfe-crossover': 133, 'bass-redirect': 1, 'trim-ls': -4.5 });
    await plugin.activate();
    await plugin.load(await plugin.save());
    const bounced = bounce(temporaryFolder(onTestFinished), input, ['--preset', plugin.file]);
    expect(differenceDb(await plugin.playAligned(input), bounced)).toBeLessThan(-120);
  });

  test.each(LAYOUTS.map(({ name }) => name))('plays %s from a stereo bus, and in place on its own', async (layout) => {
    const expected = Object.values(upmix(input, layout));
    const plugin = await openPlugin(format);
    await plugin.set({ 'source-detect': 0 });
    for (const bus of layout === 'mono' ? ['stereo'] : ['stereo', layout]) {
      expect(await plugin.setLayouts(bus, layout)).toBe(true);
      await plugin.activate();
      const unused = bus === 'stereo' ? [] : expected.slice(2).map((_, i) => noise(RATE, 10 + i));
      const output = await plugin.playAligned([...input, ...unused], {
        inPlace: layout !== 'mono',
        blocks: RESTLESS_BLOCKS,
      });
      expect(differenceDb(output, expected)).toBeLessThan(-120);
      await plugin.ask('deactivate');
    }
  });

  test('a change is complete within one internal block of its frame', async () => {
    const steady = [new Float32Array(RATE).fill(0.5), silence(RATE)];
    const [left] = await (await active()).playAligned(steady, { changes: [[20000, 'mute-l', 1]] });
    expect(left[20000 - 1024]).toBe(0.5);
    expect(peak(left.subarray(20000 + 1024))).toBe(0);
  });

  test.each([8000, 11025, 44100, 48000, 96000, 123456.78, 192000, 768000])(
    'at %d Hz, reports its true latency and folds back exactly',
    async (rate) => {
      const plugin = await active('Upstage 7.1.4', rate);
      const source = scene(3 * plugin.latency);
      const output = await plugin.play(padded(source, 0, plugin.latency), { blocks: RESTLESS_BLOCKS });
      const speakers = byName(LAYOUTS.find(({ name }) => name === '7.1.4').speakers, output);
      expect(peak(speakers.Ltr)).toBeGreaterThan(1e-3);
      expect(differenceDb(foldDown(speakers), padded(source, plugin.latency, 0))).toBeLessThan(-120);
      expect(plugin.latency / rate).toBeLessThanOrEqual(4096 / 48000);
    },
  );

  test('bypass passes every input channel on, exactly, with the same latency', async () => {
    const plugin = await openPlugin(format);
    await plugin.setLayouts('5.1', '5.1');
    await plugin.set({ bypass: 1, 'output-gain': -12 });
    await plugin.activate();
    const source = Array.from({ length: 6 }, (_, i) => noise(RATE / 2, i + 1));
    expect(differenceDb(await plugin.playAligned(source, { inPlace: true }), source)).toBe(-200);
  });

  test('is silent once its tail is over', async () => {
    const plugin = await active();
    await plugin.set({ 'lfe-crossover': 40, 'lfe-level': 6, 'bass-redirect': 1, 'mono-method': 3, 'room-time': 300 });
    const output = await plugin.play(padded(input, 0, plugin.tail + 4096));
    expect(peak(...cut(output, RATE + plugin.latency))).toBeGreaterThan(1e-3);
    expect(peak(...cut(output, RATE + plugin.tail))).toBeLessThan(1e-9);
  });

  test('flags an output as silent in just those blocks where it is, so never in the tail', async () => {
    const SIZE = 500;
    const plugin = await active('Upstage 5.1');
    await plugin.set({ 'mute-r': 1 });
    const output = await plugin.play(padded(cut(input, 0, 5000), 5000, 10 * RATE), { blocks: [SIZE], flagged: true });
    const flags = plugin.cost.silentOutputs;
    const silentIn = (block) =>
      cut(output, block * SIZE, (block + 1) * SIZE).reduce((mask, part, i) => mask | (+(peak(part) === 0) << i), 0);
    expect(flags).toEqual(flags.map((_, block) => silentIn(block)));
    const inTail = Math.floor((10_000 + plugin.latency / 2) / SIZE);
    expect([flags[0], flags[inTail], flags.at(-1)]).toEqual([0b111111, 0b10, 0b111111]);
  });

  test('a reset leaves nothing of the past', async () => {
    const plugin = await active();
    await plugin.set({ 'bass-redirect': 1, 'dialogue-level': 6, 'exact-downmix': 0 });
    const first = await plugin.play(input);
    expect(differenceDb(await plugin.play(input, { resetFirst: true }), first)).toBe(-200);
    expect(peak(...(await plugin.play([silence(RATE), silence(RATE)], { resetFirst: true })))).toBe(0);
  });

  test('takes NaN, infinity and absurd samples as silence', async () => {
    const [spoilt, holed] = [cut(input, 0), cut(input, 0)];
    for (const [i, value] of [Number.NaN, Infinity, -Infinity, 3e38].entries()) {
      spoilt[i % 2][5000 * (i + 1)] = value;
      holed[i % 2][5000 * (i + 1)] = 0;
    }
    expect(differenceDb(await (await active()).play(spoilt), await (await active()).play(holed))).toBe(-200);
  });
});
