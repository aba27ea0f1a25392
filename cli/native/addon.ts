import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Kernels } from '../../dsp-ts/kernels/index.ts';
import type { Engine } from '../../dsp-ts/offline/engines/engine.ts';
import { about, causeOf } from '../errors.ts';
import type { IntegerKernels } from '../formats/input/decoders/integer-kernels.ts';
import type { SampleCodec } from '../formats/wav/samples.ts';
import type { FindPages } from '../platform/file-system/blocks.ts';
import { system } from '../platform/system/index.ts';
import { ADDON, buildFolder, PREBUILT } from './places.ts';

type NativeEngine = Engine & { setValues(values: Float64Array): void; close(): void };

/** What plugin-host/addon exports. */
export interface Addon extends SampleCodec {
  readonly revision?: number;
  readonly Engine: new (sampleRateHz: number, layout: string, values: Float64Array, input?: string) => NativeEngine;
  /** The one that the engine uses. */
  readonly instructionSet: string;
  readonly kernelSets: Readonly<Record<string, Kernels>>;
  readonly integerKernels?: IntegerKernels;
  readonly findPages?: FindPages;
}

/** It rises with each new call or argument, which an older build would lack or ignore. */
const REVISION = 4;

/** Throws if there is none there, if it is too old, or if this machine can't load it. */
function loadAddonIn(folder: string): Addon {
  const path = join(folder, ADDON);
  if (!existsSync(path)) throw new Error('there is no native build');
  const addon = about('the native build cannot be loaded', () => createRequire(import.meta.url)(path) as Addon);
  if (addon.revision !== REVISION) throw new Error('the native build is out of date');
  return addon;
}

/** One that was built on this machine comes before the release's. */
export function loadAddon(): Addon {
  const own = buildFolder();
  return loadAddonIn(existsSync(join(own, ADDON)) ? own : PREBUILT);
}

/** For an error of `loadAddon`. */
export function fallbackWarning(error: unknown): string {
  const cause = causeOf(error).replace(/\.?\s*[\r\n]\s*/g, ' ');
  const advice = system.builds ? '; `upstage install` makes one' : '';
  return `${cause}, so the slower TypeScript kernels were used${advice}`;
}

export function addonLoadsIn(folder: string): boolean {
  try {
    loadAddonIn(folder);
    return true;
  } catch {
    return false;
  }
}
