// What the editor remembers besides the parameters. The host keeps it as the memo, and saves it with its state.

import { signal } from '@preact/signals';
import * as v from 'valibot';
import { DEFAULT_PRESET } from '../../dsp-ts/settings/presets.ts';
import { send } from './link.ts';

const Sound = v.record(v.string(), v.pipe(v.number(), v.finite()));
/** `own` marks a user's preset, whose name may be a factory preset's too. */
const Preset = v.object({ name: v.string(), sound: Sound, own: v.optional(v.boolean()) });

/** Projects store this, so a field may be added but none may change its meaning. */
const Notes = v.object({
  tab: v.fallback(v.string(), ''),
  /** The one that was loaded or saved last. */
  preset: v.fallback(Preset, { name: DEFAULT_PRESET, sound: {} }),
  side: v.fallback(v.picklist(['A', 'B']), 'A'),
  /** The side of A/B that isn't heard. Until it has been used, it is a copy of the one that is. */
  other: v.fallback(v.nullable(v.object({ preset: Preset, sound: Sound })), null),
});

export type Notes = v.InferOutput<typeof Notes>;

const BLANK: Notes = v.parse(Notes, {});
const Memo = v.fallback(v.pipe(v.string(), v.parseJson(), Notes), BLANK);

export const notes = signal(BLANK);

export function note(changes: Partial<Notes>): void {
  notes.value = { ...notes.peek(), ...changes };
  send({ type: 'remember', memo: JSON.stringify(notes.peek()) });
}

export function takeMemo(memo: string): void {
  notes.value = v.parse(Memo, memo);
}
