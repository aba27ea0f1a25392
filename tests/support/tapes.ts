// Tapes in JavaScript, which replay kernel calls as the engine's do.

/** Gives `kernels` that the `tapes` can record. `counts` has how many calls the script has made, and how many a tape. */
export function withTapes(plainKernels) {
  const lists = [];
  const counts = { script: 0, tape: 0 };
  let recording;
  const noted = Object.entries(plainKernels).map(([name, kernel]) => [
    name,
    (...args) => {
      counts.script++;
      recording?.push(() => {
        counts.tape++;
        kernel(...args);
      });
      kernel(...args);
    },
  ]);
  const tapes = {
    create: () => lists.push([]) - 1,
    record(tape) {
      recording = lists[tape] = [];
    },
    mark: () => recording.length,
    stop() {
      recording = undefined;
    },
    play(tape, from, to) {
      for (const call of lists[tape].slice(from, to)) call();
    },
    call(body, ...args) {
      const paused = recording;
      paused?.push(() => body(...args));
      recording = undefined;
      body(...args);
      recording = paused;
    },
  };
  return { kernels: Object.fromEntries(noted), tapes, counts };
}
