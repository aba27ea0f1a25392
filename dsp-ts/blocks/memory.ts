import type { Clock } from './clock.ts';

/**
 * The state that a reset clears. Ramps, delays and filters register with the memory of the context that they are built
 * from, so no stage needs a list of them.
 */
export class Memory {
  private readonly resets: (() => void)[] = [];
  // These are lists, because a closure for each entry would take several times the memory.
  private readonly arrays: Float32Array[] = [];
  private readonly fields: {
    readonly states: Record<string, unknown>[];
    readonly keys: string[];
    readonly values: unknown[];
  } = { states: [], keys: [], values: [] };
  private resetBlock = 0;

  constructor(private readonly clock: Clock) {}

  /** True in the block of a reset, when there is nothing to fade from. */
  get fresh(): boolean {
    return this.resetBlock === this.clock.block;
  }

  /** `forget` runs once the arrays and the fields have been put back. */
  onReset(forget: () => void): void {
    this.resets.push(forget);
  }

  /** Fields that a reset puts back as they are now. */
  keep<State extends object>(state: State): State {
    const { states, keys, values } = this.fields;
    for (const [key, value] of Object.entries(state)) {
      states.push(state as Record<string, unknown>);
      keys.push(key);
      values.push(value);
    }
    return state;
  }

  /** An array that a reset fills with zeros. */
  floats(length: number): Float32Array {
    const array = new Float32Array(length);
    this.arrays.push(array);
    return array;
  }

  reset(): void {
    this.resetBlock = this.clock.block;
    const { states, keys, values } = this.fields;
    for (let i = 0; i < this.arrays.length; i++) this.arrays[i].fill(0);
    for (let i = 0; i < states.length; i++) states[i][keys[i]] = values[i];
    for (let i = 0; i < this.resets.length; i++) this.resets[i]();
  }
}

/** A context for parts that are reset at other times than those around them. */
export function withOwnMemory<Context extends { clock: Clock; memory: Memory }>(context: Context): Context {
  return { ...context, memory: new Memory(context.clock) };
}
