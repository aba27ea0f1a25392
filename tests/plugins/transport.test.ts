// A fault after healthy sound must last 15 s to be believed. At the start of a programme, it is found in about one.

import { describe, expect, test } from 'vitest';
import { FORMATS, openPlugin } from '../support/host.ts';
import { cut, differenceDb, joined, levelDb, noise, RATE, scaled } from '../support/signals.ts';

/** It lies inside a block of the script's. Blocks of 100 frames and of 7210 both end there. */
const TURN = 144200;
const sound = noise(TURN + 2 * RATE);
const input = [sound, joined([sound.slice(0, TURN), scaled(sound.slice(TURN), -1)])];

const START = { frame: 0, seconds: 60 };
const JUMP = [START, { frame: TURN, seconds: 200 }];

describe.each(FORMATS)('%s, as healthy sound turns inverted', (format) => {
  async function play(transport, blocks = [7210], latency = 0) {
    const plugin = await openPlugin(format, 'Upstage Stereo');
    await plugin.set({ repair: 1, latency });
    await plugin.activate();
    const output = await plugin.play(input, { transport, blocks });
    expect(plugin.heapCalls).toBe(0);
    return output;
  }

  /** True if L and R are alike again at the end. */
  function repaired(output) {
    const [left, right] = cut(output, TURN + 1.75 * RATE);
    return (
      levelDb(
        left.map((sample, i) => sample - right[i]),
        left,
      ) < -40
    );
  }

  const stop = { frame: TURN - 7210, seconds: 62, playing: false };
  const looped = { ...START, loopStart: 59 };
  const laps = [0, 1, 2].map((lap) => ({ frame: TURN + lap * 4 * 7210, seconds: 10, loopStart: 10 }));

  test.each([
    ['a start after a stop', true, [START, stop, { frame: TURN, seconds: 62 }]],
    ['a jump back, out of a loop', true, [looped, { ...looped, frame: TURN, seconds: 5 }]],
    ['a start, though a short loop then wraps', true, [START, stop, ...laps]],
    ["a loop's wrap", false, [looped, { ...looped, frame: TURN, seconds: 59 }]],
    ['playing on', false, [START]],
  ])('%s is a new programme: %s', async (_, isNew, transport) => {
    expect(repaired(await play(transport))).toBe(isNew);
  });

  test('a jump is one, at the same frame whatever the blocks', async () => {
    const latency = FORMATS.indexOf(format);
    // Only CLAP can tell of a jump inside a block.
    const [small, large] = [
      await play(JUMP, [100], latency),
      await play(JUMP, format === 'clap' ? [16384] : [7210], latency),
    ];
    expect(repaired(small)).toBe(true);
    expect(differenceDb(large, small)).toBe(-200);
  });
});
