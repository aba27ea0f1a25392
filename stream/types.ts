// The types of `upstage/stream`.

/// <reference lib="dom" preserve="true" />

import type { AmbisonicChannel } from '../dsp-ts/ambisonics.ts';
import type { LayoutName, Speaker } from '../dsp-ts/layouts.ts';
import type { ParameterId } from '../dsp-ts/settings/parameters.ts';
import type { Setting } from '../dsp-ts/settings/values.ts';

/** In plain units or as text: `{ 'lfe-level': -12, 'widen-corner': '2k' }`. */
export type Settings = Readonly<Partial<Record<ParameterId, Setting>>>;

export interface UpmixerNodeOptions {
  /** In WAV order. Without it, 2. For 3 or 4, the setting `source` must say `3.0` or `quad`. */
  readonly inputChannels?: number;
  /** Without it, 5.1. */
  readonly layout?: LayoutName | 'binaural';
  /** A factory preset. Without it, `natural`. */
  readonly preset?: string;
  /** On top of the preset. */
  readonly settings?: Settings;
}

export interface UpmixerOptions extends UpmixerNodeOptions {
  readonly sampleRateHz: number;
  /** `flush` gives the ring-out too. */
  readonly tail?: boolean;
}

export interface UpmixerControls {
  /** One for each channel of the output. */
  readonly speakers: readonly (Speaker | AmbisonicChannel)[];
  /** How far the output lags the input. */
  readonly latencyFrames: number;
  readonly warnings: readonly string[];
  /** Moves to these settings without a click. It throws, and changes none, if one needs other channels or latency. */
  set(settings: Settings): void;
  /** Frees the engine for good. */
  close(): void;
}

export interface Upmixer extends UpmixerControls {
  readonly engine: 'native' | 'typescript';
  /** Takes any number of frames, and gives as many: in new arrays, or in `output`. */
  process(input: readonly Float32Array[], output?: Float32Array[]): Float32Array[];
  /** Gives the last `latencyFrames`, and frees the engine. More input then starts a new stream. */
  flush(): Float32Array[];
}

export interface UpmixerNode extends AudioWorkletNode, UpmixerControls {}
