// Tapes in JavaScript, which replay kernel calls as the engine's do.

import type { Kernels } from '../../dsp-ts/kernels/index.ts';
import type { Tapes } from '../../dsp-ts/kernels/tapes.ts';

type Call = (...args: unknown[]) => void;

/** Gives `kernels` that the `tapes` can record. `counts` has how many calls the script has made, how many a tape, and how many `untaped` script; and how often a pass has been recorded. */
export function withTapes(plainKernels: Kernels): {
  kernels: Kernels;
  tapes: Tapes;
  counts: Record<'script' | 'tape' | 'untaped' | 'recordings', number>;
} {
  const lists: Call[][] = [];
  const counts = { script: 0, tape: 0, untaped: 0, recordings: 0 };
  let recording: Call[] | undefined;
  let measured: { calls: number } | undefined;
  let depth = 0;
  const untaped = <Args extends unknown[]>(body: (...args: Args) => void, args: Args): void => {
    depth++;
    body(...args);
    depth--;
  };
  const noted = (Object.entries(plainKernels) as [string, Call][]).map(([name, kernel]) => [
    name,
    (...args: unknown[]) => {
      if (measured) return void measured.calls++;
      counts[depth > 0 ? 'untaped' : 'script']++;
      recording?.push(() => {
        counts.tape++;
        kernel(...args);
      });
      kernel(...args);
    },
  ]);
  const tapes: Tapes = {
    create: () => lists.push([]) - 1,
    measure(body) {
      const size = { calls: 0 };
      measured = size;
      body();
      measured = undefined;
      return size.calls;
    },
    record(tape) {
      if (depth === 0) counts.recordings++;
      recording = lists[tape] = [];
    },
    mark: () => recording?.length ?? 0,
    stop() {
      recording = undefined;
    },
    play(tape, from, to) {
      for (const call of lists[tape].slice(from, to)) call();
    },
    call(body, ...args) {
      if (measured) return void measured.calls++;
      const paused = recording;
      paused?.push(() => untaped(body, args));
      recording = undefined;
      untaped(body, args);
      recording = paused;
    },
  };
  return { kernels: Object.fromEntries(noted), tapes, counts };
}
