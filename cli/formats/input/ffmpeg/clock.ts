// Where a track's decoded samples belong, by the container's clock. Times there are rounded, jitter and drift, and to
// follow them all would click. Only a sudden step that lasts is a gap, an overlap or a new start.

import type { Span } from '../timeline.ts';
import type { TimeMark } from './log.ts';

/** The decoded frames from `from` up to `to` start at this frame of the timeline. */
export interface Edit {
  readonly from: number;
  readonly to: number;
  readonly start: number;
}

export interface Placement {
  readonly edits: readonly Edit[];
  readonly gaps: readonly Span[];
  readonly overlaps: readonly Span[];
  /** Where the clock starts anew, and the sound just goes on. */
  readonly restarts: readonly number[];
  /** How much later than the samples the clock ends, by steps too small to follow. */
  readonly driftFrames: number;
}

export interface Clock {
  /** At least one. */
  readonly marks: readonly TimeMark[];
  readonly frames: number;
  readonly sampleRateHz: number;
  /** A smaller step means nothing. */
  readonly precisionSeconds: number;
  /** The clock's time, in frames, at which the timeline starts. */
  readonly origin: number;
  /** False if the clock leapt between these seconds, and no time went by. */
  isGap(from: number, to: number): boolean;
}

/** A cut clicks, so smaller steps wait until they add up to this. It is less than a packet of DTS, or a frame of video. */
const LEAST_CUT_SECONDS = 0.008;

const STEADY_SECONDS = 1;
const LONGEST_OVERLAP_SECONDS = 0.5;
const FEW_OVERLAPS = 8;

/** The lowest and the highest offset, from this mark on for a while in one direction. */
function rangeAround({ marks, sampleRateHz }: Clock, first: number, direction: 1 | -1): [number, number] {
  const edgeOf = (i: number): number => marks[direction > 0 ? i : i + 1].frame;
  let [low, high] = [Infinity, -Infinity];
  for (let i = first; marks[i] && Math.abs(edgeOf(i) - edgeOf(first)) < STEADY_SECONDS * sampleRateHz; i += direction) {
    [low, high] = [Math.min(low, marks[i].offset), Math.max(high, marks[i].offset)];
  }
  return [low, high];
}

/** The marks at which all the times after differ from all those before. */
function stepsOf(clock: Clock): TimeMark[] {
  const { marks, sampleRateHz } = clock;
  const least = clock.precisionSeconds * sampleRateHz;
  const sudden = marks.flatMap(({ frame, offset }, i) => {
    if (i === 0 || Math.abs(offset - marks[i - 1].offset) <= least) return [];
    const [[lowBefore, highBefore], [low, high]] = [rangeAround(clock, i - 1, -1), rangeAround(clock, i, 1)];
    if (low - highBefore > least) return [{ frame, offset: low }];
    return lowBefore - high > least ? [{ frame, offset: high }] : [];
  });
  const worthACut = Math.max(least, LEAST_CUT_SECONDS * sampleRateHz);
  const steps = [marks[0]];
  for (const step of sudden) if (Math.abs(step.offset - steps[steps.length - 1].offset) > worthACut) steps.push(step);
  return steps.slice(1);
}

/** None, if the clock goes back again and again: it runs at the wrong speed, and to follow it would shred the sound. */
function trustedSteps(clock: Clock): TimeMark[] {
  const steps = stepsOf(clock);
  const back = steps.filter(({ offset }, i) => offset < (steps[i - 1] ?? clock.marks[0]).offset).length;
  return back > Math.max(FEW_OVERLAPS, clock.frames / clock.sampleRateHz) ? [] : steps;
}

export function placeByClock(clock: Clock): Placement {
  const { marks, frames, sampleRateHz } = clock;
  const [edits, gaps, overlaps, restarts]: [Edit[], Span[], Span[], number[]] = [[], [], [], []];
  const steps = [{ frame: 0, offset: marks[0].offset }, ...trustedSteps(clock)];
  let [{ origin }, end] = [clock, 0];
  for (const [i, { frame, offset }] of steps.entries()) {
    const step = frame + offset - origin - end;
    const leaps =
      step > 0
        ? !clock.isGap((origin + end) / sampleRateHz, (frame + offset) / sampleRateHz)
        : i > 0 && end > 0 && -step > LONGEST_OVERLAP_SECONDS * sampleRateHz;
    if (leaps) {
      restarts.push(end);
      origin += step;
    }
    const to = steps[i + 1]?.frame ?? frames;
    const from = Math.min(to, leaps ? frame : frame + Math.max(0, -step));
    const start = leaps ? end : end + Math.max(0, step);
    if (i > 0 && start > end) gaps.push({ start: end, frames: start - end });
    if (i > 0 && from > frame) overlaps.push({ start: end, frames: from - frame });
    edits.push({ from, to, start });
    end = start + to - from;
  }
  const driftFrames = marks[marks.length - 1].offset - steps[steps.length - 1].offset;
  return { edits, gaps, overlaps, restarts, driftFrames };
}
