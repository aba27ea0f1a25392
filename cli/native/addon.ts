import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Channels } from '../../dsp-ts/blocks/context.ts';
import type { Kernels } from '../../dsp-ts/kernels/index.ts';
import type { SampleCodec } from '../wav/samples.ts';
import { ADDON, buildFolder } from './build.ts';

export interface NativeEngine {
  readonly latencyFrames: number;
  process(inputs: Channels, outputs: Channels): void;
  close(): void;
}

/** What plugin-host/addon exports. */
export interface Addon extends SampleCodec {
  readonly Engine: new (sampleRateHz: number, layout: string, values: Float64Array, input?: string) => NativeEngine;
  /** The one that the engine uses. */
  readonly instructionSet: string;
  readonly kernelSets: Readonly<Record<string, Kernels>>;
}

/** Throws if there is no native build, or this machine can't load it. */
export function loadAddon(): Addon {
  const path = join(buildFolder(), ADDON);
  if (!existsSync(path)) throw new Error('there is no native build');
  return createRequire(import.meta.url)(path) as Addon;
}
