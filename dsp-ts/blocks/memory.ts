/**
 * All that a part of the chain remembers. Ramps, delays and filters enter themselves in the memory of the context that
 * they are made from, so nobody keeps a list of them.
 */
export class Memory {
  private readonly resets: (() => void)[] = [];

  onReset(forget: () => void): void {
    this.resets.push(forget);
  }

  /** An array that a reset fills with zeros. */
  floats(length: number): Float32Array {
    const array = new Float32Array(length);
    this.onReset(() => array.fill(0));
    return array;
  }

  reset(): void {
    const { resets } = this;
    for (let i = 0; i < resets.length; i++) resets[i]();
  }
}

/** A context for parts that are reset at other times than those around them. */
export function withOwnMemory<Context extends { readonly memory: Memory }>(context: Context): Context {
  return { ...context, memory: new Memory() };
}
