// What `upstage/stream` exports in Node: the same as browser.ts, on the native engine.

import { fallbackWarning, loadAddon } from '../cli/native/addon.ts';
import type { Upmixer, UpmixerOptions } from './types.ts';
import { type Backend, TYPESCRIPT_BACKEND, upmixerOn } from './upmixer.ts';

// A page's code may be loaded on a server too.
export { createUpmixerNode } from './upmixer-node.ts';

function fastestBackend(): Backend {
  try {
    const { Engine } = loadAddon();
    return {
      name: 'native',
      warnings: [],
      create: (sampleRateHz, { input, output, values }) => new Engine(sampleRateHz, output, values, input),
    };
  } catch (error) {
    return { ...TYPESCRIPT_BACKEND, warnings: [fallbackWarning(error)] };
  }
}

export function createUpmixer(options: UpmixerOptions): Upmixer {
  return upmixerOn(fastestBackend(), options);
}
