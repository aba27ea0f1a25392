// Plays test signals through the signal chain, as a bounce does.

import { createChannels } from '../../../dsp-ts/blocks/context.ts';
import { powerDb, radiansFrom } from '../../../dsp-ts/blocks/units.ts';
import { findLayout } from '../../../dsp-ts/layouts.ts';
import { typescriptEngine } from '../../../dsp-ts/offline/engines/engine.ts';
import { CHUNK_FRAMES } from '../../../dsp-ts/offline/recording.ts';
import { PRESETS, type Preset } from '../../../dsp-ts/settings/presets.ts';
import { valuesOf } from '../../../dsp-ts/settings/state.ts';
import { type Response, responseAt } from './response.ts';

export const RATE_HZ = 48000;

/** With the longest latency, this is one chunk of the engine. */
const FRAMES = 15000;

/** Leaves room for what a linear-phase filter plays early. */
export const IMPULSE_FRAME = 2048;

export type Speakers = Readonly<Record<string, Float32Array>>;

export interface Take {
  readonly from: string;
  readonly to: string;
  readonly preset: string;
  readonly settings?: Preset['parameters'];
}

function play({ from, to, preset, settings }: Take, sampleAt: (channel: number, frame: number) => number): Speakers {
  const [input, layout] = [from, to].map(findLayout);
  const values = valuesOf({ ...PRESETS.find(({ name }) => name === preset)?.parameters, ...settings });
  const engine = typescriptEngine(RATE_HZ, { input, layout, values });
  const inputs = input.speakers.map((_, i) => new Float32Array(CHUNK_FRAMES).map((_, frame) => sampleAt(i, frame)));
  const outputs = createChannels(layout.speakers.length, CHUNK_FRAMES);
  engine.process(inputs, outputs);
  const aligned = outputs.map((output) => output.subarray(engine.latencyFrames, engine.latencyFrames + FRAMES));
  return Object.fromEntries(layout.speakers.map((speaker, i) => [speaker, aligned[i]]));
}

/** The response to an impulse on one input channel. */
export function playImpulse(take: Take, onChannel = 0): Speakers {
  return play(take, (channel, frame) => +(channel === onChannel && frame === IMPULSE_FRAME));
}

/** The steady level of each speaker, for a tone that is panned from the left at 0° through the centre at 45°. */
export function levelsOfPannedTone(take: Take, degrees: number): Record<string, number> {
  const gains = [Math.cos, Math.sin].map((law) => law(radiansFrom(degrees)));
  const speakers = play(take, (channel, frame) => gains[channel] * Math.sin((2 * Math.PI * frame) / 32));
  const levelDb = (signal: Float32Array): number =>
    powerDb(signal.subarray(-3200).reduce((sum, sample) => sum + sample * sample, 0) / 1600);
  return Object.fromEntries(Object.entries(speakers).map(([name, signal]) => [name, levelDb(signal)]));
}

export function responseOf(impulse: Float32Array, frequencyHz: number): Response {
  return responseAt(impulse, IMPULSE_FRAME, frequencyHz, RATE_HZ);
}
