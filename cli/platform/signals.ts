import { system } from './system/index.ts';

/** Listeners are called at once: a real signal would come too late for a process that has nothing left to wait on. */
export function raise(signal: NodeJS.Signals): void {
  if (!process.emit(signal, signal)) system.dieOf(signal);
}

/**
 * Runs `cleanUp` once: when a signal comes, or when the returned function is called. After a signal the process dies of
 * it, so that a shell or a job queue sees why. Signals are seen only while the program waits.
 */
export function onSignal(cleanUp: () => unknown): () => Promise<void> {
  let cleaning: Promise<void> | undefined;
  const cleanAndLeave = async (): Promise<void> => {
    try {
      await cleanUp();
    } finally {
      for (const signal of system.stopSignals) process.off(signal, stop);
    }
  };
  const finish = (): Promise<void> => (cleaning ??= cleanAndLeave());
  const stop = (signal: NodeJS.Signals): Promise<void> => finish().finally(() => raise(signal));
  for (const signal of system.stopSignals) process.on(signal, stop);
  return finish;
}

/** Runs `cleanUp` when `work` ends, or when a signal stops it. */
export function cleanUpOnSignal<Result>(cleanUp: () => unknown, work: () => Promise<Result>): Promise<Result> {
  const finish = onSignal(cleanUp);
  return work().finally(finish);
}
