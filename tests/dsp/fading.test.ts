// A browser can't flush subnormal numbers to zero, so in the TypeScript kernels none may stay behind.

import { expect, test } from 'vitest';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { fadingAway, hasSubnormal, padded, scene } from '../support/signals.ts';
import { nativeKernels, preset, upmix } from '../support/upmix.ts';

const LOW_RATE = 8000;

test.each(LATENCIES.flatMap((latency) => PRESETS.map(({ name }) => [name, latency])))(
  '%s in %s holds no subnormal number once its input has faded away',
  (name, latency) => {
    const written = new Set();
    // Called from Node, the native kernels don't flush either.
    const watched = Object.entries(nativeKernels).map(([id, kernel]) => [
      id,
      (...args) => {
        const arrays = /fft/i.test(id) ? args.slice(0, -1) : args;
        for (const array of arrays) if (array instanceof Float32Array) written.add(array);
        kernel(...args);
      },
    ]);
    const input = padded(fadingAway(scene(LOW_RATE)), 0, 3 * LOW_RATE);
    upmix(input, '5.1.2', preset(name, { latency }), { rate: LOW_RATE, kernels: Object.fromEntries(watched) });
    expect(written.size).toBeGreaterThan(20);
    expect([...written].filter(hasSubnormal)).toEqual([]);
  },
);
