// A/B: two sounds, of which the parameters hold the one that is heard.

import { edit } from './edits.ts';
import { type Notes, notes } from './notes.ts';
import { ENCODE, ENCODING, soundOf, valuesOfSound } from './scope.ts';
import { allValues, values } from './values.ts';

function heard(): NonNullable<Notes['other']> {
  return { preset: notes.peek().preset, sound: soundOf(allValues()) };
}

export function hearSide(side: Notes['side']): void {
  if (side === notes.peek().side) return;
  const { preset, sound } = notes.peek().other ?? heard();
  const changes = valuesOfSound(sound);
  if (values[ENCODE].peek() === 1) for (const index of ENCODING) changes.delete(index);
  edit({ values: changes, notes: { side, preset, other: heard() } });
}

export function copyToOtherSide(): void {
  edit({ values: new Map(), notes: { other: heard() } });
}
