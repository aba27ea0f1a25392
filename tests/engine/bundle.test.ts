import { readFileSync } from 'node:fs';
import { getQuickJS } from 'quickjs-emscripten';
import { expect, test } from 'vitest';
import { bundleForQuickJs } from '../../bundle/scripts.ts';
import { loadAddon } from '../../cli/native/addon.ts';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { valuesOf } from '../../dsp-ts/settings/state.ts';
import { SPEECH_WEIGHTS } from '../../dsp-ts/speech/weights.embedded.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { FORMATS, pluginBinary } from '../support/host.ts';
import { cut, differenceDb, peak, scene } from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const { script, data } = await bundleForQuickJs('dsp-ts/script.ts');
const lendData = `const embeddedData = new Int32Array([${new Int32Array(Uint8Array.from(data).buffer)}]).buffer;`;
const settings = { 'dialogue-level': 3, 'bass-redirect': true, 'exact-downmix': false, 'trim-ls': -2 };

test.each(FORMATS)('the %s binary holds the bundle', (format) => {
  expect(readFileSync(pluginBinary(format)).includes(script)).toBe(true);
});

test.each(FORMATS)('the %s binary holds the weights once, outside the script', (format) => {
  const binary = readFileSync(pluginBinary(format));
  const weights = Buffer.from(SPEECH_WEIGHTS.recur.words.buffer);
  expect(data.includes(weights)).toBe(true);
  expect(binary.includes(data)).toBe(true);
  expect(binary.indexOf(weights)).toBe(binary.lastIndexOf(weights));
});

test("no engine copies a network's weights: its kernels read them from the data that the process holds", () => {
  const embeddedData = Uint8Array.from(data).buffer;
  const read = new Set();
  const kernels = {
    ...typescriptKernels,
    matrixProduct: (_out, weights) => read.add(weights.buffer),
    byteMatrixProduct: (_out, _inputs, words) => read.add(words.buffer),
  };
  for (const latency of LATENCIES) {
    const upstage = new Function('embeddedData', `${script}; return upstage;`)(embeddedData);
    const processor = upstage.createProcessor(48000, '5.1', 2, kernels, latency);
    const state = { format: 'upstage', version: 1, parameters: { 'speech-focus': 100 } };
    processor.parameters.set(upstage.readState(JSON.stringify(state)));
    for (let block = 0; block < 8; block++) processor.process(block === 0);
  }
  expect(read.size).toBe(1);
  expect(read.has(embeddedData)).toBe(true);
});

test('the bundle runs under quickjs-emscripten, and sounds as it does in Node', async () => {
  const input = scene(6 * 1024);
  const played = (await getQuickJS()).evalCode(`${lendData}${script};
    const input = ${JSON.stringify(input.map((channel) => [...channel]))};
    const processor = upstage.createProcessor(48000, '7.1.4', 2);
    const state = ${JSON.stringify({ format: 'upstage', version: 1, parameters: settings })};
    processor.parameters.set(upstage.readState(JSON.stringify(state)));
    const output = processor.outputs.map(() => []);
    for (let start = 0; start < input[0].length; start += processor.blockFrames) {
      input.forEach((channel, i) => processor.inputs[i].set(channel.slice(start, start + processor.blockFrames)));
      processor.process(false);
      output.forEach((channel, i) => channel.push(...processor.outputs[i]));
    }
    output.map((channel) => channel.slice(processor.latencyFrames));`);
  const expected = cut(Object.values(upmix(input, '7.1.4', settings, { kernels: typescriptKernels })), 0, 5 * 1024);
  expect(peak(expected[11])).toBeGreaterThan(0.01);
  expect(
    differenceDb(
      played.map((channel) => Float32Array.from(channel)),
      expected,
    ),
  ).toBeLessThan(-120);
});

test.each(Object.entries(loadAddon().kernelSets))(
  'the chain sounds the same on %s and TypeScript kernels',
  (_, kernels) => {
    const run = (set) => Object.values(upmix(scene(48000), '9.1.6', settings, { kernels: set }));
    // The sets round differently, and the steering's square roots magnify that in a band that is almost centred.
    expect(differenceDb(run(kernels), run(typescriptKernels))).toBeLessThan(-90);
  },
);

test.each(LATENCIES.flatMap((latency) => PRESETS.map(({ name }) => [name, latency])))(
  '%s in %s sounds the same without the native kernels',
  (name, latency) => {
    const all = preset(name, { latency, monitor: 'binaural' });
    const run = (options) => Object.values(upmix(scene(6000), '5.1.2', all, options));
    expect(differenceDb(run({}), run({ kernels: typescriptKernels }))).toBeLessThan(-80);
  },
);

test('a closed engine refuses to play', () => {
  const engine = new (loadAddon().Engine)(48000, 'stereo', valuesOf({}));
  engine.close();
  expect(() => engine.process(scene(64), scene(64))).toThrow('the engine is closed');
});
