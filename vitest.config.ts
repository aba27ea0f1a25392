import { defineConfig } from 'vitest/config';
import { formulasForVite } from './bundle/formulas/loaders.ts';

/** Under sanitizers: all that goes through the test host. No other program can load those plugins. */
const SANITIZED = {
  include: [
    'tests/plugins/*.test.ts',
    'tests/editor/bridge.test.ts',
    'tests/engine/tapes.test.ts',
    'tests/frozen/*.test.ts',
  ],
  exclude: ['**/real-hosts.test.ts', '**/binaries.test.ts'],
  testTimeout: 600_000,
};

/** For `npm run test:systems`. */
const SYSTEMS = {
  include: ['tests/systems/**/*.test.ts'],
  exclude: [],
  globalSetup: 'tests/systems/wine-set-up.ts',
};

/** `npm run test:systems` runs these once more, on the newest FFmpeg and Node. */
const NEWEST = { include: ['tests/files/*.test.ts'] };

export default defineConfig({
  plugins: [formulasForVite],
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: ['tests/systems/**'],
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // So that the developer's own presets play no part.
    env: { XDG_CONFIG_HOME: '/nonexistent' },
    ...(process.env.UPSTAGE_TESTED_BUILD && SANITIZED),
    ...(process.env.UPSTAGE_SUITES === 'systems' && SYSTEMS),
    ...(process.env.UPSTAGE_SUITES === 'newest' && NEWEST),
  },
});
