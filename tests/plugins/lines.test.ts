// VST3's automation points, which are the ends of straight lines.

import { describe, expect, test } from 'vitest';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { openPlugin, RESTLESS_BLOCKS } from '../support/host.ts';
import { differenceDb, peak, scene, silence } from '../support/signals.ts';

const FRAMES = 65536;
const steady = [new Float32Array(FRAMES).fill(0.5), silence(FRAMES)];

async function active(format, values = {}) {
  const plugin = await openPlugin(format);
  await plugin.set(values);
  await plugin.activate();
  return plugin;
}

/** As a host sends a curve: its corners, and its value on the last frame of each block. */
function pointsOf(id, valueAt, blocks, corners = []) {
  const frames = new Set(corners);
  for (let end = 0, i = 0; end < FRAMES; i++) {
    end = Math.min(end + blocks[i % blocks.length], FRAMES);
    frames.add(end - 1);
  }
  return [...frames].sort((a, b) => a - b).map((frame) => [frame, id, valueAt(frame)]);
}

const fadeDb = (frame) => (-24 * (frame + 1)) / FRAMES;

test.each([8192, 16384, 1000, 64])('a 24 dB fade with one point in each %d frames is heard as drawn', async (size) => {
  const plugin = await active('vst3');
  const changes = pointsOf('output-gain', fadeDb, [size]);
  const [left] = await plugin.play(steady, { blocks: [size], changes, points: true });
  const errorsDb = left.slice(plugin.latency).map((sample, frame) => 20 * Math.log10(sample / 0.5) - fadeDb(frame));
  expect(peak(errorsDb.subarray(4096))).toBeLessThan(0.01);
  expect(plugin.heapCalls).toBe(0);
});

describe.each(LATENCIES)('in %s', (latency) => {
  const [START, END] = [5001, 50002];
  const share = (frame) => Math.min(Math.max((frame - START) / (END - START), 0), 1);

  test.each([
    ['surround-amount', (frame) => 100 + 90 * share(frame)],
    ['lfe-crossover', (frame) => 80 * 2 ** share(frame)],
  ])('a line of %s follows its taper, the same in any blocks', async (id, valueAt) => {
    const values = { latency: LATENCIES.indexOf(latency) };
    const input = scene(FRAMES);
    const outputs = [];
    for (const blocks of [[16384], [64], RESTLESS_BLOCKS]) {
      const changes = pointsOf(id, valueAt, blocks, [START, END]);
      outputs.push(await (await active('vst3', values)).play(input, { blocks, changes, points: true }));
    }
    expect(differenceDb(outputs[1], outputs[0])).toBe(-200);
    expect(differenceDb(outputs[2], outputs[0])).toBe(-200);
    const everyFrame = Array.from({ length: FRAMES }, (_, frame) => [frame, id, valueAt(frame)]);
    const drawn = await (await active('clap', values)).play(input, { changes: everyFrame });
    expect(differenceDb(outputs[0], drawn)).toBeLessThan(-100);
  });
});

const at = (frame, value, id = 'output-gain') => [frame, id, value];

test.each([
  ['a choice', [at(15000, 2, 'method')]],
  ['a switch', [at(15000, 1, 'mute-l')]],
  ['a point on the frame after one with the old value', [at(14999, 0), at(15000, -24)]],
  ['two points on one frame', [at(15000, 0), at(15000, -24)]],
  ['a lone point on the first frame of a block', [at(16384, -24)]],
])('%s is a step', async (_, changes) => {
  const input = scene(FRAMES);
  const played = await (await active('vst3')).play(input, { blocks: [16384], changes, points: true });
  expect(differenceDb(played, await (await active('clap')).play(input, { changes: changes.slice(-1) }))).toBe(-200);
  expect(differenceDb(played, await (await active('clap')).play(input))).toBeGreaterThan(-40);
});

test('a line starts from a loaded state, not from the last point before it', async () => {
  const plugin = await active('vst3');
  const state = await plugin.save();
  await plugin.set({ 'output-gain': -24 });
  await plugin.load(state);
  const options = { blocks: [16384], changes: [at(16383, -6)], points: true };
  const fresh = await (await active('vst3')).play(steady, options);
  expect(differenceDb(await plugin.play(steady, options), fresh)).toBe(-200);
});
