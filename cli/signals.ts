const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs `cleanUp` when `work` ends, or when a signal stops it. The process then dies of that signal, so that a shell or
 * a job queue sees why. Signals are seen only while `work` waits.
 */
export async function cleanUpOnSignal<Result>(cleanUp: () => unknown, work: () => Promise<Result>): Promise<Result> {
  const finish = async (): Promise<void> => {
    await cleanUp();
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  };
  const stop = (signal: NodeJS.Signals): Promise<unknown> => finish().then(() => process.kill(process.pid, signal));
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    return await work();
  } finally {
    await finish();
  }
}
