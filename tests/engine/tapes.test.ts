// A routine that hides a decision from its tape would sound different in the engine than when it is run call by call.

import { expect, test } from 'vitest';
import { routine } from '../../dsp-ts/blocks/routine.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { settingOf } from '../../dsp-ts/settings/values.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { restlessAutomation } from '../support/automation.ts';
import { openPlugin } from '../support/host.ts';
import { differenceDb, noise, peak, RATE } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

test('a routine is recorded anew when an argument changes, and otherwise replayed', () => {
  const log = [];
  const note = (what) => (tape) => log.push(`${what} ${tape ?? ''}`.trim());
  const tapes = { create: () => 7, record: note('record'), stop: note('stop'), play: note('play') };
  const run = routine({ tapes }, (a, b, c) => log.push(`${a}${b}${c}`));
  for (const args of ['abc', 'abc', 'xbc', 'xyc', 'xyz', 'xyz']) run(...args);
  const recorded = (args) => ['record 7', args, 'stop'];
  expect(log).toEqual([...recorded('abc'), 'play 7', ...['xbc', 'xyc', 'xyz'].flatMap(recorded), 'play 7']);
});

test.each(LATENCIES.flatMap((latency) => ['stereo', '7.1.4'].map((bus) => [latency, bus])))(
  'in %s from %s, the engine plays what the script does without tapes, while every parameter moves',
  async (latency, bus) => {
    const input = findLayout(bus).speakers.map((_, i) => noise(3 * RATE, i + 1));
    // Slowed down, so that tapes are replayed between the moves.
    const changes = restlessAutomation(RATE / 2, 'latency').map(([frame, id, value]) => [6 * frame, id, value]);
    const plugin = await openPlugin('clap');
    await plugin.setLayouts(bus, '7.1.4');
    await plugin.set({ latency: LATENCIES.indexOf(latency) });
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
