import type { Clock } from './clock.ts';

/**
 * The state that a reset clears. Ramps, delays and filters register with the memory of the context that they are built
 * from, so no stage needs a list of them.
 */
export class Memory {
  private readonly resets: (() => void)[] = [];
  private resetBlock = 0;

  constructor(private readonly clock: Clock) {}

  /** True in the block of a reset, when there is nothing to fade from. */
  get fresh(): boolean {
    return this.resetBlock === this.clock.block;
  }

  onReset(forget: () => void): void {
    this.resets.push(forget);
  }

  /** Fields that a reset puts back as they are now. */
  keep<State extends object>(state: State): State {
    for (const [key, value] of Object.entries(state))
      this.onReset(() => {
        state[key as keyof State] = value;
      });
    return state;
  }

  /** An array that a reset fills with zeros. */
  floats(length: number): Float32Array {
    const array = new Float32Array(length);
    this.onReset(() => array.fill(0));
    return array;
  }

  reset(): void {
    this.resetBlock = this.clock.block;
    for (let i = 0; i < this.resets.length; i++) this.resets[i]();
  }
}

/** A context for parts that are reset at other times than those around them. */
export function withOwnMemory<Context extends { clock: Clock; memory: Memory }>(context: Context): Context {
  return { ...context, memory: new Memory(context.clock) };
}
