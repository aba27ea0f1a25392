import type { Channels, FilterContext } from './context.ts';

const SHARED = new WeakMap<object, Map<string, unknown>>();

/** For a constructor: all who give the same owner and name get the value that the first one created. */
export function shared<Value>(owner: object, name: string, create: () => Value): Value {
  const values = SHARED.get(owner) ?? new Map<string, unknown>();
  SHARED.set(owner, values);
  if (!values.has(name)) values.set(name, create());
  return values.get(name) as Value;
}

type Owner = Pick<FilterContext, 'clock' | 'blockFrames'>;

/**
 * For a constructor: a block that all parts of a chain with the same `use` for one work in. It holds nothing from one
 * of their calls to the next, not even the frames of an earlier pass.
 */
export function scratch({ clock, blockFrames }: Owner, use: string): Float32Array {
  return shared(clock, `${use} ${blockFrames}`, () => new Float32Array(blockFrames));
}

export function scratchChannels(context: Owner, use: string, count: number): Channels {
  return Array.from({ length: count }, (_, channel) => scratch(context, `${use} ${channel}`));
}
