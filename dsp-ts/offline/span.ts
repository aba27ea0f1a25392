// A span of a recording, such as the programme between a master's line-up tone and its end.

import { type Channels, framesOf } from '../blocks/context.ts';
import { clamp } from '../blocks/units.ts';
import { times } from '../formulas/arithmetic.ts';
import type { Kernels } from '../kernels/index.ts';
import type { Recording } from './recording.ts';

/** In frames, from the first up to the one after the last. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const WHOLE: Span = { start: 0, end: Infinity };

/** A span's gain comes and goes over this long, just outside it, so that sound on its edge doesn't click. */
const RAMP_MS = 10;

/** Views of the frames that lie in the span, of a chunk that starts at this frame. A whole chunk needs none. */
export function framesIn(chunk: Channels, at: number, { start, end }: Span): Channels {
  const [from, to] = [Math.max(0, start - at), Math.max(0, end - at)];
  return from === 0 && to >= chunk[0].length ? chunk : chunk.map((channel) => channel.subarray(from, to));
}

/** With the ramps of its gain. */
export function withRamps({ start, end }: Span, sampleRateHz: number): Span {
  const rampFrames = framesOf({ sampleRateHz }, RAMP_MS);
  return { start: start - rampFrames, end: end + rampFrames };
}

export interface SpanGain {
  readonly span: Span;
  readonly sampleRateHz: number;
  readonly inside: number;
  readonly outside: number;
}

/** In place, on a chunk that starts at this frame. */
export function applyGain(kernels: Kernels, chunk: Channels, at: number, gains: SpanGain): void {
  const { span, inside, outside } = gains;
  const [ramped, end] = [withRamps(span, gains.sampleRateHz), at + chunk[0].length];
  const gainAt = (frame: number): number => {
    const depth = Math.min(frame + 1 - ramped.start, ramped.end - frame);
    return outside + (inside - outside) * clamp(depth / (span.start - ramped.start), 0, 1);
  };
  const steady =
    at >= span.start && end <= span.end ? inside : end <= ramped.start || at >= ramped.end ? outside : undefined;
  if (steady === 1) return;
  const gain = steady ?? chunk[0].map((_, i) => gainAt(at + i));
  for (const channel of chunk) times.run(kernels, channel, channel, gain);
}

/** The span as a recording of its own. */
export function excerptOf<Whole extends Recording>(recording: Whole, { start, end }: Span): Whole {
  const frames = Math.max(0, Math.min(end, recording.frames) - start);
  const read = (channels: Channels, from: number): void => {
    recording.read(channels, start + from);
    for (const out of channels) out.fill(0, 0, Math.max(0, -from)).fill(0, Math.max(0, frames - from));
  };
  return { ...recording, frames, read };
}
