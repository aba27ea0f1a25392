import { setImmediate } from 'node:timers/promises';
import { Presets, SingleBar } from 'cli-progress';
import type { Progress } from '../dsp-ts/offline/progress.ts';

const STEPS = 1000;

/** Shows a bar on standard error while `work` runs, if that is a terminal. */
export async function withProgress<Result>(work: (progress: Progress) => Promise<Result>): Promise<Result> {
  const bar = new SingleBar(
    // With `linewrap` the bar leaves the terminal's modes alone, so an interruption has nothing to restore.
    { format: '{bar} {percentage}%  {eta_formatted} left', clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(STEPS, 0);
  try {
    return await work((done) => {
      bar.update(done * STEPS);
      // Gives Ctrl-C its turn.
      return setImmediate();
    });
  } finally {
    bar.stop();
  }
}
