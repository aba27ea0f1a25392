import { Presets, SingleBar } from 'cli-progress';

/** Shows a bar on standard error while `work` runs, if that is a terminal. */
export async function withProgress(
  total: number,
  work: (advance: (by: number) => void) => Promise<void>,
): Promise<void> {
  const bar = new SingleBar(
    // With `linewrap` the bar leaves the terminal's modes alone, so an interruption has nothing to restore.
    { format: '{bar} {percentage}%  {eta_formatted} left', clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(total, 0);
  try {
    await work((by) => bar.increment(by));
  } finally {
    bar.stop();
  }
}
