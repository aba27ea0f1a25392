// Tapes for offline work in Node, where a call into the addon also costs more than a small kernel does.

import type { Kernels } from '../kernels/index.ts';
import type { Tapes } from '../kernels/tapes.ts';

/** Between `start` and `stop`, it notes the kernel calls that are made. `stop` gives a function that repeats them. */
interface Recorder {
  start(): void;
  stop(): () => void;
}

const RECORDER: unique symbol = Symbol.for('upstage.recorder');

/** Undefined for the TypeScript kernels, which gain nothing from a tape. */
export function tapesFor(kernels: Kernels & { readonly [RECORDER]?: Recorder }): Tapes | undefined {
  const recorder = kernels[RECORDER];
  if (!recorder) return undefined;
  /** Each entry of a tape is a run of kernel calls, or an untaped function. */
  const tapes: (() => void)[][] = [];
  let recording: (() => void)[] | undefined;
  const stop = (): void => {
    recording?.push(recorder.stop());
    recording = undefined;
  };
  const resume = (tape: typeof recording): void => {
    recording = tape;
    if (tape) recorder.start();
  };
  /** Ends the run of kernel calls, and gives the tape that was recording. */
  const pause = (): typeof recording => {
    const tape = recording;
    stop();
    return tape;
  };
  return {
    create: () => tapes.push([]) - 1,
    measure: () => 0,
    record(tape) {
      tapes[tape] = [];
      resume(tapes[tape]);
    },
    mark() {
      resume(pause());
      return recording?.length ?? 0;
    },
    stop,
    play(tape, from, to) {
      for (let i = from; i < to; i++) tapes[tape][i]();
    },
    call(body, a, b, c) {
      const tape = pause();
      tape?.push(() => body(a, b, c));
      body(a, b, c);
      resume(tape);
    },
  };
}
