import type { Context } from '../blocks/context.ts';
import { Iir } from './iir.ts';

const SECTIONS = 2;

/** One half of a fourth-order crossover. The halves are in phase with each other, and their sum is flat. */
export class LinkwitzRiley extends Iir {
  private cornerHz = 0;

  constructor(
    context: Context,
    private readonly pass: 'low' | 'high',
  ) {
    super(context, SECTIONS);
  }

  /** How late the low half passes its band. */
  static groupDelaySeconds(cornerHz: number): number {
    return Math.SQRT2 / (Math.PI * cornerHz);
  }

  /** In a `Follower` it retunes even to the same corner, because the tape repeats the fade. */
  moveTo(cornerHz: number): void {
    if (cornerHz === this.cornerHz && !this.context.clock.following) return;
    this.cornerHz = cornerHz;
    const low = this.pass === 'low' ? 1 : 0;
    this.tune(0, this.warp(cornerHz), Math.SQRT2, low, 0, 1 - low);
    this.repeatFirstSection();
  }
}
