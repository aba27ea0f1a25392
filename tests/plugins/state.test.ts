import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { temporaryFolder } from '../support/files.ts';
import { FORMATS, openPlugin } from '../support/host.ts';
import { differenceDb, noise, RATE, scene } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

/** No value is its default. */
const UNUSUAL = Object.fromEntries(
  PARAMETERS.map((p) => [
    p.id,
    p.kind === 'number' ? Number((p.min + (p.max - p.min) / 8).toFixed(3)) : p.max - p.default,
  ]),
);

const state = (parameters, version = 1) => JSON.stringify({ format: 'upstage', version, parameters });

describe.each(FORMATS)('%s', (format) => {
  test('saves versioned JSON in plain units', async () => {
    const plugin = await openPlugin(format);
    await plugin.set({ 'lfe-crossover': 95, bypass: 1, monitor: 1 });
    expect(JSON.parse(await plugin.save())).toMatchObject({
      format: 'upstage',
      version: 1,
      parameters: { 'lfe-crossover': 95, bypass: true, monitor: 'fold-down', 'trim-rtr': 0 },
    });
  });

  test.each(FORMATS)('its state restores every value in %s, a few bytes at a time', async (otherFormat) => {
    const first = await openPlugin(format);
    await first.set(UNUSUAL);
    const saved = await first.save(7);
    const second = await openPlugin(otherFormat, 'Upstage 7.1.4');
    expect(await second.load(saved, 1)).toBe(true);
    expect(await second.values()).toEqual(UNUSUAL);
    expect(second.notices).toContain('values changed');
    expect(await second.save()).toBe(saved);
  });

  test('a state loaded while active reaches the audio, and what it omits returns to the default', async () => {
    const plugin = await openPlugin(format);
    await plugin.set({ 'mute-l': 1 });
    await plugin.activate();
    await plugin.load(state({ 'trim-c': -6 }));
    const input = scene(RATE / 2);
    const expected = Object.values(upmix(input, '5.1', { 'trim-c': -6 }));
    expect(differenceDb(await plugin.playAligned(input), expected)).toBeLessThan(-120);
  });

  test('refuses junk, names the cause, and keeps the old state', async () => {
    const plugin = await openPlugin(format);
    await plugin.set(UNUSUAL);
    const before = await plugin.save();
    for (const junk of [
      '',
      'null',
      '[]',
      Buffer.from(noise(5000).buffer),
      before.slice(0, -1),
      '['.repeat(500_000),
      ' '.repeat(2 ** 20) + state({}),
      state({}, 2),
      state([]),
      state({ 'trim-l': 3, 'output-gain': 500 }),
      state({ 'trim-l': 3, 'no-such-id': 1 }),
      state({ 'trim-l': null }),
    ]) {
      expect(await plugin.load(junk)).toBe(false);
      expect(await plugin.save()).toBe(before);
    }
    expect(await plugin.values()).toEqual(UNUSUAL);
    await plugin.close();
    expect(plugin.errorOutput + plugin.notices).toContain('format version is 2');
  });

  test('a stream that takes nothing fails the save', async () => {
    expect(await (await openPlugin(format)).save(0)).toBeNull();
  });

  test('sounds, shows and saves the same in a host that writes a decimal comma', async () => {
    const folder = temporaryFolder(onTestFinished);
    execFileSync('localedef', ['-i', 'de_DE', '-f', 'UTF-8', join(folder, 'de_DE.UTF-8')]);
    const plugin = await openPlugin(format, 'Upstage 5.1', { env: { LOCPATH: folder, LC_ALL: 'de_DE.UTF-8' } });
    expect(await plugin.ask('decimalPoint')).toBe(',');
    expect(await plugin.load(state({ 'trim-c': -2.5 }))).toBe(true);
    expect(JSON.parse(await plugin.save()).parameters['trim-c']).toBe(-2.5);
    expect(await plugin.ask('toText', { id: plugin.ids['trim-c'], value: -2.5 })).toMatch(/^-2\.5/);
    await plugin.activate();
    const input = scene(RATE / 2);
    const expected = Object.values(upmix(input, '5.1', { 'trim-c': -2.5 }));
    expect(differenceDb(await plugin.playAligned(input), expected)).toBeLessThan(-120);
  });
});
