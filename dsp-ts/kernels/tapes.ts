/**
 * A host whose interpreter is slow offers these. A tape notes kernel calls, with their arrays and their numbers, and
 * makes the same calls again without the script. blocks/sequencer.ts is their one user.
 */
export interface Tapes {
  /** It allocates room for so many calls. */
  create(calls: number): number;
  /** The room that a function's calls would take. It runs the function, but makes none of them. */
  measure(body: () => void): number;
  /** Empties the tape. Until `stop`, every kernel call runs and is noted on it. One tape records at a time. */
  record(tape: number): void;
  /** How many calls the recording has so far. */
  mark(): number;
  stop(): void;
  /** Makes the calls between two marks. */
  play(tape: number, from: number, to: number): void;
  /** Calls a function, which may use other tapes. A recording notes that, in place of the function's own kernel calls. */
  call<A, B, C>(body: (a: A, b: B, c: C) => void, a: A, b: B, c: C): void;
}
