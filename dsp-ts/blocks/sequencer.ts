import type { Tapes } from '../kernels/tapes.ts';
import type { Context, Following } from './context.ts';

/**
 * For code that reads samples or counts blocks, and so must run in every pass: a tape calls it. It hands its results to
 * the code around it in arrays, because a tape keeps bare numbers and branches as they were recorded.
 */
export function untaped<A = void, B = void, C = void>(
  { tapes }: Partial<Pick<Context, 'tapes'>>,
  body: (a: A, b: B, c: C) => void,
): (a: A, b: B, c: C) => void {
  return tapes ? (a, b, c) => tapes.call(body, a, b, c) : body;
}

const CALLS_IN_PASS = 1536;

/**
 * For untaped code, which may skip blocks: kernel calls that are the same each time get a tape of their own. It is
 * measured here, so all that `body` uses must exist already.
 */
export function routine({ tapes }: Partial<Pick<Context, 'tapes'>>, body: () => void): () => void {
  if (!tapes) return body;
  const tape = tapes.create(tapes.measure(body));
  let length = 0;
  return () => {
    if (length > 0) {
      tapes.play(tape, 0, length);
      return;
    }
    tapes.record(tape);
    body();
    length = tapes.mark();
    tapes.stop();
  };
}

interface Recording {
  readonly tape: number;
  /** Where each step starts, and where the last one ends. */
  readonly marks: number[];
  complete: boolean;
}

/**
 * Runs the steps of each pass. While no parameter changes, each block makes the same kernel calls as the last. So one
 * block's calls are recorded on a tape, and later blocks play that tape without running the script.
 *
 * While a continuous parameter moves, the steps that read it are scripted: they run in the place of their part of the
 * tape. So what such a step makes of the value must stay in that step, or reach later ones in arrays.
 */
export class Sequencer {
  /** One for a block's first pass, and in the low latencies one for all its later passes. */
  private readonly recordings: readonly Recording[];
  private playing: Recording | undefined = undefined;
  private recording: Recording | undefined = undefined;
  /** The followers whose parameters moved in the recorded block. The tape is valid only while the same ones move. */
  private readonly moving: Following[];
  private movingCount = 0;
  private followersDue = false;
  /** For each step. And whether any is. */
  private readonly scripted: boolean[];
  private anyScripted = false;
  private done = 0;
  private recordedBlock = 0;
  private invalidationsAtBlock = 0;
  private invalidationsAtRecording = 0;

  constructor(
    private readonly context: Context,
    private readonly steps: readonly (() => void)[],
  ) {
    const { tapes, wholeBlocks } = context;
    this.moving = [...context.followers];
    this.scripted = steps.map(() => false);
    const create = (tape: number): Recording => ({ tape, marks: [0, ...steps.map(() => 0)], complete: false });
    this.recordings = tapes
      ? Array.from({ length: wholeBlocks ? 1 : 2 }, () => create(tapes.create(CALLS_IN_PASS)))
      : [];
  }

  /** Starts a pass, once the clock has advanced. */
  begin(controlsMove: boolean): void {
    const { clock, tapes } = this.context;
    this.done = 0;
    if (!tapes) return;
    if (this.recording) this.endRecording(tapes);
    const { starts } = clock;
    if (starts && clock.invalidations !== this.invalidationsAtBlock) {
      this.dropTapes();
      return;
    }
    const recording = this.recordings[starts ? 0 : 1];
    this.followersDue = controlsMove && recording.complete;
    if (recording.complete) {
      this.playing = recording;
      return;
    }
    this.playing = undefined;
    this.recording = recording;
    this.invalidationsAtRecording = clock.invalidations;
    if (starts) this.recordedBlock = clock.block;
    tapes.record(recording.tape);
  }

  /** Goes on until so many steps are done. */
  advance(count: number): void {
    if (this.followersDue && count > 1) this.runFollowers();
    const { playing, done } = this;
    const { clock, tapes } = this.context;
    this.done = count;
    if (playing && !this.anyScripted) {
      tapes?.play(playing.tape, playing.marks[done], playing.marks[count]);
      return;
    }
    const { steps, recording } = this;
    for (let i = playing ? this.playAroundScript(playing, done, count) : done; i < count; i++) {
      this.runStep(i);
      if (recording && tapes) recording.marks[i + 1] = tapes.mark();
    }
    if (recording) recording.complete = count === steps.length && clock.invalidations === this.invalidationsAtRecording;
  }

  private runStep(i: number): void {
    const { clock } = this.context;
    this.steps[i]();
    if (clock.scripted) this.scripted[i] = this.anyScripted = true;
    clock.scripted = false;
  }

  /** Gives the step that it has reached. That is before the end if a scripted step has invalidated the tapes. */
  private playAroundScript(playing: Recording, from: number, to: number): number {
    const { clock, tapes } = this.context;
    const { scripted } = this;
    const { tape, marks } = playing;
    let played = from;
    for (let i = scripted.indexOf(true, from); i >= 0 && i < to; i = scripted.indexOf(true, played)) {
      tapes?.play(tape, marks[played], marks[i]);
      const { invalidations } = clock;
      this.runStep(i);
      played = i + 1;
      if (clock.invalidations === invalidations) continue;
      this.stopPlaying();
      return played;
    }
    tapes?.play(tape, marks[played], marks[to]);
    return to;
  }

  private endRecording(tapes: Tapes): void {
    const { followers } = this.context;
    tapes.stop();
    this.recording = undefined;
    this.movingCount = 0;
    for (let i = 0; i < followers.length; i++) {
      if (followers[i].movedBlock === this.recordedBlock) this.moving[this.movingCount++] = followers[i];
    }
  }

  /** The tapes have been invalidated, so the script runs this pass. */
  private dropTapes(): void {
    this.invalidationsAtBlock = this.context.clock.invalidations;
    this.followersDue = false;
    this.scripted.fill(false);
    this.anyScripted = false;
    this.stopPlaying();
  }

  private stopPlaying(): void {
    const { recordings } = this;
    this.playing = undefined;
    for (let i = 0; i < recordings.length; i++) recordings[i].complete = false;
  }

  /** The first step has no followers, so they wait for the second, which may come in a lighter call of the host. */
  private runFollowers(): void {
    const { clock } = this.context;
    const { moving, movingCount } = this;
    const { invalidations } = clock;
    this.followersDue = false;
    for (let i = 0; i < movingCount; i++) moving[i].run(true);
    if (clock.invalidations !== invalidations) this.dropTapes();
  }
}
