// Finds the steady tone that a master starts with, for lining up levels.

import { createChannels, framesOf } from '../blocks/context.ts';
import { sanitise } from '../blocks/sanitise.ts';
import { powerDb } from '../blocks/units.ts';
import type { Kernels } from '../kernels/index.ts';
import type { Recording } from './recording.ts';
import { cheapest, dotOf } from './sums.ts';

const WINDOW_MS = 100;

/**
 * A sine at any moment is a fixed multiple of the sum of its values so long before and after. Over this long, that
 * holds for no chord or overtone, but still through a tape's wow.
 */
const LAG_MS = 2.3;

/** What that leaves unexplained, against the tone. Tape hiss is below it. */
const LOUDEST_REST_DB = -22;

/** A held note swells or fades by more than this. */
const STEADY_DB = 0.5;
const SHORTEST_SECONDS = 2;

/** Sound below this level may come first, for so long. */
const SILENT_DB = -50;
const LONGEST_LEAD_SECONDS = 60;

/** A window in which the tone starts or stops is neither tone nor silence. */
const EDGE_WINDOWS = 2;

interface Window {
  readonly levelDb: number;
  readonly isSine: boolean;
}

/** By its loudest channel, as line-up tone may be interrupted on one side at a time, to tell left from right. */
function* windowsOf(kernels: Kernels, recording: Recording): Generator<Window> {
  const [frames, lag] = [WINDOW_MS, LAG_MS].map((ms) => framesOf(recording, ms));
  const chunk = createChannels(recording.channels, frames);
  const dot = (a: Float32Array, b = a): number => dotOf(kernels, a, b);
  for (let start = 0; start + frames <= recording.frames; start += frames) {
    recording.read(chunk, start);
    sanitise(kernels, chunk);
    const signal = cheapest(chunk, (channel) => -dot(channel));
    const [before, now, after] = [0, lag, 2 * lag].map((from) => signal.subarray(from, from + frames - 2 * lag));
    const energy = dot(now);
    const rest = dot(before) + dot(after) + 2 * dot(before, after) - (dot(before, now) + dot(after, now)) ** 2 / energy;
    yield { levelDb: powerDb(energy / now.length), isSine: powerDb(Math.max(0, rest) / energy) < LOUDEST_REST_DB };
  }
}

/** The second at which the tone ends. Undefined if there is none, or if the recording is tone to its end. */
export function endOfLineUpTone(kernels: Kernels, recording: Recording): number | undefined {
  const wanted = (1000 * SHORTEST_SECONDS) / WINDOW_MS;
  let [count, unsteady, steady, toneDb] = [0, 0, 0, 0];
  for (const { levelDb, isSine } of windowsOf(kernels, recording)) {
    const seconds = (count++ * WINDOW_MS) / 1000;
    const sounds = levelDb > SILENT_DB;
    if (steady >= wanted) {
      if (!(sounds && isSine)) return seconds;
    } else if (sounds && isSine && (steady === 0 || Math.abs(levelDb - toneDb) < STEADY_DB)) {
      if (steady++ === 0) toneDb = levelDb;
    } else {
      unsteady += steady + Number(sounds);
      steady = 0;
      if (unsteady > EDGE_WINDOWS || seconds > LONGEST_LEAD_SECONDS) return undefined;
    }
  }
  return undefined;
}
