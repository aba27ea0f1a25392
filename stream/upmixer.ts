import { createChannels } from '../dsp-ts/blocks/context.ts';
import { tailFramesOf } from '../dsp-ts/processor.ts';
import { chosenLatency } from '../dsp-ts/settings/values.ts';
import { Configuration } from './configuration.ts';
import type { EngineSetup, StreamEngine } from './engine.ts';
import type { Upmixer, UpmixerOptions } from './types.ts';
import { TypescriptEngine } from './typescript-engine.ts';

/** Where the engines come from. */
export interface Backend {
  readonly name: Upmixer['engine'];
  readonly warnings: readonly string[];
  create(sampleRateHz: number, setup: EngineSetup): StreamEngine;
}

export const TYPESCRIPT_BACKEND: Backend = {
  name: 'typescript',
  warnings: [],
  create: (sampleRateHz, setup) => new TypescriptEngine(sampleRateHz, setup),
};

/** Gives their length. */
function checkChannels(name: string, channels: readonly Float32Array[], count: number, frames?: number): number {
  if (!Array.isArray(channels) || !channels.every((channel) => channel instanceof Float32Array)) {
    throw new TypeError(`the ${name} must be an array with a Float32Array for each channel`);
  }
  if (channels.length !== count) {
    const source = name === 'input' ? 'inputChannels is' : 'the upmixer gives';
    throw new RangeError(`the ${name} has ${channels.length} channels, and ${source} ${count}`);
  }
  const lengths = channels.map(({ length }) => length);
  const wanted = frames ?? lengths[0];
  if (lengths.every((length) => length === wanted)) return wanted;
  throw new RangeError(`each channel of the ${name} must have ${wanted} frames, not ${lengths.join(', ')}`);
}

export function upmixerOn(backend: Backend, options: UpmixerOptions): Upmixer {
  const configuration = new Configuration(options);
  const { sampleRateHz, facts } = configuration;
  const [inputCount, busCount] = [configuration.input, configuration.bus].map(({ indices }) => indices.length);
  const outputCount = facts.speakers.length;
  const tailFrames = options.tail ? tailFramesOf(chosenLatency(configuration.setup.values), sampleRateHz) : 0;
  let engine: StreamEngine | undefined = backend.create(sampleRateHz, configuration.setup);
  let closed = false;
  /** It takes every channel of the bus that the output lacks. */
  let spare = new Float32Array(0);

  const checkOpen = (): void => {
    if (closed) throw new Error('the upmixer is closed');
  };
  const free = (): void => {
    engine?.close?.();
    engine = undefined;
  };
  const process: Upmixer['process'] = (input, given) => {
    checkOpen();
    const frames = checkChannels('input', input, inputCount);
    const output = given ?? [...createChannels(outputCount, frames)];
    checkChannels('output', output, outputCount, frames);
    if (busCount > outputCount && spare.length !== frames) spare = new Float32Array(frames);
    engine ??= backend.create(sampleRateHz, configuration.setup);
    engine.process(
      input,
      Array.from({ length: busCount }, (_, i) => output[i] ?? spare),
    );
    return output;
  };
  return {
    ...facts,
    engine: backend.name,
    warnings: [...backend.warnings, ...facts.warnings],
    process,
    flush() {
      const rest = process(createChannels(inputCount, facts.latencyFrames + tailFrames));
      free();
      return rest;
    },
    set(settings) {
      checkOpen();
      const values = configuration.set(settings);
      engine?.setValues(values);
    },
    close() {
      closed = true;
      free();
    },
  };
}

/** Upmixes sound as it arrives. After its latency come the samples that `upmix` would give. */
export function createUpmixer(options: UpmixerOptions): Upmixer {
  return upmixerOn(TYPESCRIPT_BACKEND, options);
}
