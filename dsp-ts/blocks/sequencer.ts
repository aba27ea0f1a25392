import type { Context } from './context.ts';

/**
 * For code that reads samples or counts blocks, and so must run in every pass: a tape calls it. It hands its results to
 * the code around it in arrays, because a tape keeps bare numbers and branches as they were recorded.
 */
export function untaped<A = void, B = void, C = void>(
  { tapes }: Pick<Context, 'tapes'>,
  body: (a: A, b: B, c: C) => void,
): (a: A, b: B, c: C) => void {
  return tapes ? (a, b, c) => tapes.call(body, a, b, c) : body;
}

interface Recording {
  readonly tape: number;
  /** Where each step starts, and where the last one ends. */
  readonly marks: number[];
  complete: boolean;
}

/**
 * Takes the steps of each pass. While nothing stirs, a pass makes the same kernel calls as the one a block earlier. So
 * one is recorded, and the rest are played from its tape without the script.
 */
export class Sequencer {
  /** Of a block's first pass, and of any later one. */
  private readonly recordings: readonly Recording[];
  private playing: Recording | undefined = undefined;
  private recording: Recording | undefined = undefined;
  private done = 0;
  private recordedBlock = 0;
  private stirsAtBlock = 0;
  private stirsAtRecording = 0;

  constructor(
    private readonly context: Context,
    private readonly steps: readonly (() => void)[],
  ) {
    const { tapes, wholeBlocks } = context;
    const create = (tape: number): Recording => ({ tape, marks: [0, ...steps.map(() => 0)], complete: false });
    this.recordings = tapes ? Array.from({ length: wholeBlocks ? 1 : 2 }, () => create(tapes.create())) : [];
  }

  /** Starts a pass, once the clock has advanced. */
  begin(controlsMove: boolean): void {
    const { clock, tapes } = this.context;
    const { recordings } = this;
    this.done = 0;
    if (!tapes) return;
    if (this.recording) tapes.stop();
    this.playing = this.recording = undefined;
    if (controlsMove && clock.stirs === this.stirsAtBlock && recordings[0].complete) this.runFollowers();
    if (clock.starts && clock.stirs !== this.stirsAtBlock) {
      this.stirsAtBlock = clock.stirs;
      for (let i = 0; i < recordings.length; i++) recordings[i].complete = false;
      return;
    }
    const recording = recordings[clock.starts ? 0 : 1];
    if (recording.complete) {
      this.playing = recording;
    } else {
      this.recording = recording;
      this.stirsAtRecording = clock.stirs;
      if (clock.starts) this.recordedBlock = clock.block;
      tapes.record(recording.tape);
    }
  }

  /** Goes on until so many steps are done. */
  advance(count: number): void {
    const { playing, done } = this;
    const { tapes } = this.context;
    this.done = count;
    if (playing) {
      tapes?.play(playing.tape, playing.marks[done], playing.marks[count]);
      return;
    }
    const { steps, recording } = this;
    for (let i = done; i < count; i++) {
      steps[i]();
      if (recording && tapes) recording.marks[i + 1] = tapes.mark();
    }
    if (recording) recording.complete = count === steps.length && this.context.clock.stirs === this.stirsAtRecording;
  }

  private runFollowers(): void {
    const { followers } = this.context;
    for (let i = 0; i < followers.length; i++) if (followers[i].calledBlock === this.recordedBlock) followers[i].run();
  }
}
