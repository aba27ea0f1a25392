// The engine's own tapes. rules.test.ts holds each stage to what tapes need.

import { expect, test } from 'vitest';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { settingOf } from '../../dsp-ts/settings/values.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { restlessAutomation } from '../support/automation.ts';
import { openPlugin } from '../support/host.ts';
import { differenceDb, noise, peak, RATE } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

test.each(LATENCIES.flatMap((latency) => ['stereo', '7.1.4'].map((bus) => [latency, bus])))(
  'in %s from %s, the engine plays what the script does without tapes, while every parameter moves',
  async (latency, bus) => {
    const input = findLayout(bus).speakers.map((_, i) => noise(3 * RATE, i + 1));
    // Slowed down, so that tapes are replayed between the moves.
    const changes = restlessAutomation(RATE / 2, 'latency').map(([frame, id, value]) => [6 * frame, id, value]);
    const plugin = await openPlugin('clap');
    await plugin.setLayouts(bus, '7.1.4');
    await plugin.set({ latency: LATENCIES.indexOf(latency), 'source-detect': 0 });
    await plugin.activate();
    const played = await plugin.playAligned(input, { changes, blocks: [100] });
    const named = changes.map(([frame, id, value]) => [
      frame,
      id,
      settingOf(
        PARAMETERS.find((p) => p.id === id),
        value,
      ),
    ]);
    const expected = Object.values(upmix(input, '7.1.4', { latency }, { changes: named }));
    expect(peak(...expected)).toBeGreaterThan(0.1);
    expect(differenceDb(played, expected)).toBeLessThan(-100);
  },
);
