import { setImmediate } from 'node:timers/promises';
import { Presets, SingleBar } from 'cli-progress';
import type { Progress } from '../../dsp-ts/offline/progress.ts';

const STEPS = 1000;
const PAUSE_EVERY_MS = 20;
const AT_ONCE = Promise.resolve();

/** Gives other work a turn at each step. */
export const withoutProgress = <Result>(work: (progress: Progress) => Promise<Result>): Promise<Result> =>
  work(() => setImmediate());

/** Shows a bar on standard error while `work` runs, if that is a terminal and the work's end is known. */
export async function withProgress<Result>(
  work: (progress: Progress) => Promise<Result>,
  endKnown = true,
): Promise<Result> {
  if (!endKnown) return withoutProgress(work);
  const bar = new SingleBar(
    // With `linewrap` the bar leaves the terminal's modes alone, so an interruption has nothing to restore.
    { format: '{bar} {percentage}%  {eta_formatted} left', clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(STEPS, 0);
  try {
    let dueMs = 0;
    return await work((done) => {
      if (performance.now() < dueMs) return AT_ONCE;
      dueMs = performance.now() + PAUSE_EVERY_MS;
      bar.update(done * STEPS);
      // Gives Ctrl-C its turn.
      return setImmediate();
    });
  } finally {
    bar.stop();
  }
}
