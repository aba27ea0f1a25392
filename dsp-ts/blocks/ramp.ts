import type { Context } from './context.ts';

/** A gain that crosses each block in a straight line, from where the last block left it. */
export class Ramp {
  from = 0;
  to = 0;
  protected fresh = true;

  constructor(protected readonly context: Context) {}

  reset(): void {
    this.fresh = true;
  }

  /** Call it in every block that adjusts. Only the block's first pass counts. */
  moveTo(value: number): void {
    const { clock } = this.context;
    if (!clock.starts) return;
    this.from = this.fresh ? value : this.to;
    this.to = value;
    this.fresh = false;
    if (this.from !== value) clock.unsettled = true;
  }

  staysAt(value: number): boolean {
    return this.from === value && this.to === value;
  }

  scale(out: Float32Array, signal: Float32Array): void {
    this.context.kernels.ramp(out, signal, this.from, this.to);
  }

  addTo(out: Float32Array, signal: Float32Array, factor = 1): void {
    if (this.from !== 0 || this.to !== 0)
      this.context.kernels.addRamp(out, signal, factor * this.from, factor * this.to);
  }

  /** At 1, `signal` has taken the place of what `out` held. */
  blendInto(out: Float32Array, signal: Float32Array): void {
    this.context.kernels.crossfade(out, out, signal, this.from, this.to);
  }
}

export function createRamps(context: Context, count: number): Ramp[] {
  return Array.from({ length: count }, () => new Ramp(context));
}
