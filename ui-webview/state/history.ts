import { signal } from '@preact/signals';
import type { Notes } from './notes.ts';

const MOST_STEPS = 200;

/** Values by index, and the notes that go with them. */
export interface Change {
  readonly values: ReadonlyMap<number, number>;
  readonly notes?: Partial<Notes>;
}

export interface Step {
  readonly before: Change;
  readonly after: Change;
}

/** The newest is last in both. */
export const done = signal<readonly Step[]>([]);
export const undone = signal<readonly Step[]>([]);

export function record(step: Step): void {
  done.value = [...done.peek(), step].slice(-MOST_STEPS);
  undone.value = [];
}

/** Moves one step from done to undone or back, and gives the change that this asks for. */
export function travel(way: 'undo' | 'redo'): Change | undefined {
  const [from, to] = way === 'undo' ? [done, undone] : [undone, done];
  const [step] = from.peek().slice(-1);
  if (!step) return undefined;
  from.value = from.peek().slice(0, -1);
  to.value = [...to.peek(), step];
  return way === 'undo' ? step.before : step.after;
}

export function forgetHistory(): void {
  done.value = undone.value = [];
}
