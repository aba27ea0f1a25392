import { describe, expect, test } from 'vitest';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { formatValue } from '../../dsp-ts/settings/values.ts';
import { FORMATS, openPlugin } from '../support/host.ts';

describe.each(FORMATS)('%s', (format) => {
  test('lists the table, with ranges, defaults and one bypass', async () => {
    const listed = await (await openPlugin(format)).ask('parameters');
    expect(listed.filter(({ automatable }) => automatable)).toMatchObject(
      PARAMETERS.map((parameter) => ({
        name: parameter.name,
        min: parameter.min,
        max: parameter.max,
        default: parameter.id === 'source-detect' ? 1 : parameter.default,
        value: parameter.id === 'source-detect' ? 1 : parameter.default,
        group: parameter.group,
        stepped: parameter.kind !== 'number',
        list: parameter.kind === 'choice',
        bypass: parameter.id === 'bypass',
        ...(format === 'vst3' && { unit: parameter.unit ?? '' }),
      })),
    );
    const others = listed.filter(({ automatable, hidden }) => !automatable && !hidden).map(({ name }) => name);
    expect(others).toEqual(format === 'vst3' ? ['Status'] : []);
    expect(new Set(listed.map(({ id }) => id)).size).toBe(listed.length);
  });

  test("text round-trips, and is the command's text", async () => {
    const plugin = await openPlugin(format);
    for (const parameter of PARAMETERS) {
      const id = plugin.ids[parameter.id];
      for (const share of [0, 0.0001, 0.123, 0.6666, 0.777, 1]) {
        const exact = parameter.min + share * (parameter.max - parameter.min);
        const value = parameter.kind === 'number' ? exact : Math.round(exact);
        const text = await plugin.ask('toText', { id, value });
        const expected = formatValue(parameter, value);
        expect(text).toBe(format === 'vst3' ? expected.split(' ')[0] : expected);
        const parsed = await plugin.ask('fromText', { id, text });
        expect(Math.abs(parsed - value)).toBeLessThanOrEqual(0.5 * 10 ** -(parameter.decimals ?? 9));
        expect(await plugin.ask('toText', { id, value: parsed })).toBe(text);
      }
    }
  });

  test.each([
    ['output-gain', ' -3DB ', -3],
    ['output-gain', '+1,5', 1.5],
    ['output-gain', '99', 12],
    ['lfe-level', '-inf', -60],
    ['lfe-crossover', '120 hz', 120],
    ['monitor', 'Fold-Down', 1],
    ['fold-surround', '-6.0 dB', 1],
    ['fold-surround', 'Off', 0],
    ['fold-surround', '-2', null],
    ['fold-surround', '3', null],
    ['output-gain', '3 Hz', null],
    ['output-gain', 'nan', null],
    ['output-gain', '', null],
    ['bypass', 'maybe', null],
  ])('reads %s typed as %j', async (id, text, value) => {
    const plugin = await openPlugin(format);
    expect(await plugin.ask('fromText', { id: plugin.ids[id], text })).toBe(value);
  });

  test('keeps values in range, and ignores ids that it lacks', async () => {
    const plugin = await openPlugin(format);
    const before = await plugin.values();
    await plugin.ask('set', { id: 7, value: 1 });
    await plugin.set({ 'output-gain': 1000 });
    expect(await plugin.values()).toEqual({ ...before, 'output-gain': 12 });
    expect(await plugin.ask('toText', { id: 7, value: 1 })).toBeNull();
  });
});
