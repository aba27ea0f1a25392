import { describe, expect, test, vi } from 'vitest';
import { upmix as bounce } from '../../cli/library.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import * as browser from '../../stream/browser.ts';
import * as node from '../../stream/node.ts';
import { upmixerOn } from '../../stream/upmixer.ts';
import { mixOf } from '../support/changing.ts';
import { cut, differenceDb, joined, RATE, scene } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const FRAMES = 6000;
const stereo = scene(FRAMES);

/** Feeds it pieces of many sizes, and gives its output without the latency. `before` is told where each piece starts. */
function streamed(upmixer, input, before = (_start) => {}) {
  const edges = [0, 1, 129, 129, 1500, 1630, input[0].length];
  const pieces = edges.slice(1).map((end, i) => {
    before(edges[i]);
    return upmixer.process(cut(input, edges[i], end));
  });
  pieces.push(upmixer.flush());
  const whole = upmixer.speakers.map((_, channel) => joined(pieces.map((piece) => piece[channel])));
  return cut(whole, upmixer.latencyFrames);
}

describe.each([
  ['native', node.createUpmixer],
  ['typescript', browser.createUpmixer],
])('the %s engine', (engine, createUpmixer) => {
  test.each([
    ...LATENCIES.map((latency) => [{ settings: { latency } }, stereo]),
    [{ preset: 'film', sampleRateHz: 44100, tail: true }, stereo],
    [{ layout: 'stereo' }, stereo.slice(0, 1)],
    [{ layout: '7.1.4' }, mixOf('5.1', FRAMES)],
    [{ layout: '7.1', settings: { monitor: 'binaural' } }, stereo],
    [{ layout: 'stereo' }, mixOf('5.1', FRAMES)],
    [{ settings: { ambisonics: 2 } }, stereo],
  ])('gives the channels and samples of a bounce, as late as it says: %j', async (asked, input) => {
    const options = { sampleRateHz: RATE, ...asked };
    const upmixer = createUpmixer({ ...options, inputChannels: input.length });
    const { channels, speakers } = await bounce(input, options);
    expect(upmixer).toMatchObject({ engine, speakers, warnings: [] });
    const output = streamed(upmixer, input);
    expect(output[0]).toHaveLength(channels[0].length);
    expect(differenceDb(output, channels)).toBeLessThan(-100);
  });

  test('a setting takes hold as the next block starts, and lasts into the stream after a flush', () => {
    const settings = { limiter: true };
    const upmixer = createUpmixer({ sampleRateHz: RATE, settings });
    const moved = streamed(upmixer, stereo, (start) => start === 1500 && upmixer.set({ 'trim-c': '-9 dB' }));
    const expected = upmix(stereo, '5.1', settings, { changes: [[1500, 'trim-c', -9]] });
    expect(differenceDb(moved, Object.values(expected))).toBeLessThan(-100);
    const again = upmix(stereo, '5.1', { ...settings, 'trim-c': -9 });
    expect(differenceDb(streamed(upmixer, stereo), Object.values(again))).toBeLessThan(-100);
  });
});

test('it writes into the arrays that it is given, which may be the input', () => {
  const options = { sampleRateHz: RATE, layout: 'stereo', preset: 'widen' };
  const shared = stereo.map((side) => side.slice());
  expect(node.createUpmixer(options).process(shared, shared)).toBe(shared);
  expect(shared).toEqual(node.createUpmixer(options).process(stereo));
});

test('flush and close free the engine', () => {
  const close = vi.fn();
  const upmixer = upmixerOn({ warnings: [], create: () => ({ process() {}, close }) }, { sampleRateHz: RATE });
  upmixer.flush();
  expect(close).toHaveBeenCalledTimes(1);
  upmixer.process(stereo);
  upmixer.close();
  expect(close).toHaveBeenCalledTimes(2);
  expect(() => upmixer.process(stereo)).toThrow('the upmixer is closed');
});

test.each([
  [{ sampleRateHz: undefined }, 'sampleRateHz must be a number, not undefined'],
  [{ sampleRateHz: Number.NaN }, 'sampleRateHz: the sample rate, NaN Hz'],
  [{ layout: 5.1 }, 'layout must be a string, not number'],
  [{ layout: '8.1' }, 'layout: unknown layout "8.1"'],
  [{ layout: 'quad', inputChannels: 6 }, 'layout quad: it is 5.1, and quad lacks'],
  [{ inputChannels: 7.5 }, 'inputChannels: it has 7.5 channels'],
  [{ preset: 'auto' }, 'preset: a stream takes film'],
  [{ settings: [] }, 'settings must be an object, not array'],
  [{ settings: { 'trim-c': 99 } }, 'trim-c takes -24 to 12 dB'],
  [{ tail: 'no' }, 'tail must be a boolean, not string'],
  [{ layuot: '7.1' }, 'no option layuot (did you mean layout?)'],
])('%j is refused by its name', (options, cause) => {
  expect(() => node.createUpmixer({ sampleRateHz: RATE, ...options })).toThrow(cause);
});

test('wrong buffers are refused, and so are settings that need other channels or latency', async () => {
  const upmixer = node.createUpmixer({ sampleRateHz: RATE });
  expect(() => upmixer.process([[0], [0]])).toThrow('a Float32Array for each channel');
  expect(() => upmixer.process([stereo[0]])).toThrow('the input has 1 channels, and inputChannels is 2');
  expect(() => upmixer.process([stereo[0], stereo[1].subarray(1)])).toThrow('must have 6000 frames, not 6000, 5999');
  expect(() => upmixer.process(stereo, stereo)).toThrow('the output has 2 channels');
  expect(() => upmixer.set({ 'trim-c': -9, latency: 'zero' })).toThrow('latency and limiter change the delay');
  expect(() => upmixer.set({ ambisonics: 1 })).toThrow('would change with ambisonics');
  expect(differenceDb(streamed(upmixer, stereo), Object.values(upmix(stereo, '5.1')))).toBeLessThan(-100);
});

test('a player can switch its headphone version off and on', () => {
  const upmixer = node.createUpmixer({ sampleRateHz: RATE, layout: 'binaural' });
  upmixer.set({ monitor: 'speakers' });
  expect(differenceDb(streamed(upmixer, stereo), stereo)).toBeLessThan(-100);
  upmixer.set({ monitor: 'binaural' });
  const { L, R } = upmix(stereo, '7.1.4', { monitor: 'binaural' });
  expect(differenceDb(streamed(upmixer, stereo), [L, R])).toBeLessThan(-100);
});
