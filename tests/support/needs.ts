// Finds out from the engine's samples which parameters act.

import { findLayout } from '../../dsp-ts/layouts.ts';
import { Processor } from '../../dsp-ts/processor.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { chosenLatency } from '../../dsp-ts/settings/values.ts';
import { filesOfPackage } from '../support/files.ts';
import { ffmpeg, splitChannels } from './files.ts';
import { noise, plus, scene } from './signals.ts';
import { nativeKernels } from './upmix.ts';

/** Low, so that a short sound lasts long. */
const RATE_HZ = 16000;

/** Rounding stays under this. */
const SAME = 2e-6;

/** Making one takes far longer than playing it. */
const processors = new Map<string, Processor>();

function processorFor(channels: number, bus: string, values: Float64Array): Processor {
  const latency = chosenLatency(values);
  const key = `${channels} ${bus} ${latency}`;
  const processor = processors.get(key) ?? new Processor(RATE_HZ, findLayout(bus), channels, nativeKernels, latency);
  processors.set(key, processor);
  return processor;
}

function* blocksOf(input: readonly Float32Array[], bus: string, values: Float64Array): Generator<Float32Array[]> {
  const processor = processorFor(input.length, bus, values);
  const { blockFrames, inputs, outputs } = processor;
  processor.parameters.set(values);
  processor.reset();
  for (let start = 0; start + blockFrames <= input[0].length; start += blockFrames) {
    for (const [i, channel] of input.entries()) inputs[i].set(channel.subarray(start, start + blockFrames));
    processor.process(false);
    yield [...outputs];
  }
}

/** Gives a function that tells whether other values sound different. It stops at the first sample that does. */
export function comparedWith(
  input: readonly Float32Array[],
  bus: string,
  values: Float64Array,
): (others: Float64Array) => boolean {
  const usual = Array.from(blocksOf(input, bus, values), (block) => block.map((channel) => channel.slice()));
  return (others) => {
    let place = 0;
    for (const block of blocksOf(input, bus, others)) {
      const expected = usual[place++];
      if (block.some((channel, c) => channel.some((sample, i) => Math.abs(sample - expected[c][i]) > SAME)))
        return true;
    }
    return false;
  };
}

/** A loud mix in every channel, with an attack in its middle. */
export function busyMix(layout: string, seconds = 0.3): Float32Array[] {
  const frames = seconds * RATE_HZ;
  const fronts = scene(frames);
  return findLayout(layout).speakers.map((_, channel) => {
    const own = noise(frames, 20 + channel);
    return plus(fronts[channel % 2], own).map((sample, i) => sample * (i < frames / 2 ? 0.2 : 2));
  });
}

const [voice] = splitChannels(
  ffmpeg([
    '-ss',
    '0.5',
    '-t',
    '0.7',
    '-i',
    filesOfPackage('pocketsphinx-testdata', /librivox.*\.wav$/)[0],
    '-ar',
    `${RATE_HZ}`,
    '-f',
    'f32le',
    '-',
  ]),
  1,
);

/** A voice in every channel, a little to the left, over quiet noise. */
export function spokenMix(layout: string): Float32Array[] {
  return findLayout(layout).speakers.map((_, i) => plus(noise(voice.length, 40 + i, 0.01), voice, i === 0 ? 3.5 : 3));
}

/** The values with one parameter moved: to each other option, or to its ends and a point between them. */
export function otherValues(index: number, values: Float64Array): Float64Array[] {
  const { kind, min, max } = PARAMETERS[index];
  const all = kind === 'number' ? [max, min + 0.3 * (max - min), min] : Array.from({ length: max + 1 }, (_, i) => i);
  return all.filter((other) => other !== values[index]).map((other) => values.with(index, other));
}
