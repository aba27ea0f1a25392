// The user's edits. Each is a gesture for the host, and a step for undo.

import { batch } from '@preact/signals';
import { type Change, record, travel } from './history.ts';
import { note, notes } from './notes.ts';
import { LISTENING } from './scope.ts';
import { sendChange, sendGesture, values } from './values.ts';

/** A run of wheel steps or key presses is one gesture, which ends after this pause. */
const NUDGE_PAUSE_MS = 400;

/** The parameters of the open gesture, with their values at its start. */
const held = new Map<number, number>();
let nudgeEnd = 0;

/** Opens a gesture on these parameters, and ends any other. */
export function grab(...indices: number[]): void {
  release();
  for (const index of indices) {
    held.set(index, values[index].peek());
    sendGesture('begin', index);
  }
}

export function move(index: number, value: number): void {
  if (held.has(index)) sendChange(index, value);
}

export function release(): void {
  clearTimeout(nudgeEnd);
  const before = new Map(held);
  held.clear();
  for (const index of before.keys()) sendGesture('end', index);
  recordSince({ values: before });
}

export function nudge(index: number, value: number): void {
  if (!held.has(index)) grab(index);
  move(index, value);
  clearTimeout(nudgeEnd);
  nudgeEnd = setTimeout(release, NUDGE_PAUSE_MS);
}

export function set(index: number, value: number): void {
  edit({ values: new Map([[index, value]]) });
}

/** Makes a change as one step. */
export function edit(change: Change): void {
  release();
  const { preset, side, other } = notes.peek();
  const before = new Map([...change.values.keys()].map((index) => [index, values[index].peek()]));
  apply(change);
  recordSince({ values: before, notes: change.notes && { preset, side, other } });
}

export function undoOrRedo(way: 'undo' | 'redo'): void {
  release();
  const change = travel(way);
  if (change) apply(change);
}

function apply(change: Change): void {
  batch(() => {
    for (const [index, value] of change.values) {
      if (value === values[index].peek()) continue;
      sendGesture('begin', index);
      sendChange(index, value);
      sendGesture('end', index);
    }
    if (change.notes) note(change.notes);
  });
}

function recordSince(before: Change): void {
  const moved = [...before.values].filter(([index, value]) => !LISTENING.has(index) && value !== values[index].peek());
  if (moved.length === 0 && !before.notes) return;
  const { preset, side, other } = notes.peek();
  record({
    before: { ...before, values: new Map(moved) },
    after: {
      values: new Map(moved.map(([index]) => [index, values[index].peek()])),
      notes: before.notes && { preset, side, other },
    },
  });
}
