/**
 * A host whose interpreter is slow offers these. A tape notes kernel calls, with their arrays and their numbers, and
 * makes the same calls again without the script. blocks/routine.ts is their one user.
 */
export interface Tapes {
  /** It allocates. */
  create(): number;
  /** Empties the tape. Until `stop`, every kernel call runs and is noted on it. One tape records at a time. */
  record(tape: number): void;
  stop(): void;
  play(tape: number): void;
}
