import type { Channels, Context } from '../../blocks/context.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { Watch } from '../../blocks/watch.ts';
import { Iir } from '../../filters/iir.ts';
import { parameterIndex } from '../../settings/parameters.ts';

const AMOUNT = parameterIndex('widen-amount');
const CORNER = parameterIndex('widen-corner');
const MIX = parameterIndex('widen-mix');

/** The shelf at an amount of 100 %. Both ends are positive, so a channel is always louder on its own side. */
const GAIN_BELOW = 3;
const GAIN_ABOVE = 0.7;

/** A first-order shelf G on the side signal. Each output is (1 + G)/2 of its own channel and (1 − G)/2 of the other. */
export class Widener {
  private readonly watch: Watch;
  private readonly lowPass: Iir;
  /** G − 1 is `overall`, plus `below` times the low-pass. */
  private readonly overall: Ramp;
  private readonly below: Ramp;
  private readonly side: Float32Array;
  private readonly change: Float32Array;
  private running = false;

  constructor(private readonly context: Context) {
    this.watch = new Watch(context, [CORNER]);
    this.lowPass = new Iir(context, 1);
    this.overall = new Ramp(context);
    this.below = new Ramp(context);
    this.side = new Float32Array(context.blockFrames);
    this.change = new Float32Array(context.blockFrames);
  }

  reset(): void {
    this.overall.reset();
    this.below.reset();
    this.running = false;
  }

  /** Works on L and R in place. */
  process(source: Channels): void {
    const { kernels, clock } = this.context;
    const { side, change } = this;
    if (clock.adjusts) this.followControls();
    if (!this.running) return;
    kernels.mix(side, source[0], 0.5, source[1], -0.5);
    this.lowPass.filter(change, side);
    this.below.scale(change, change);
    this.overall.addTo(change, side);
    kernels.add(source[0], source[0], change);
    kernels.subtract(source[1], source[1], change);
  }

  private followControls(): void {
    const { controls } = this.context;
    const { lowPass, watch } = this;
    const amount = controls.fraction(AMOUNT);
    this.overall.moveTo(controls.fraction(MIX) * (GAIN_ABOVE ** amount - 1));
    this.below.moveTo(controls.fraction(MIX) * (GAIN_BELOW ** amount - GAIN_ABOVE ** amount));
    const wasRunning = this.running;
    this.running = !this.below.staysAt(0);
    if (!this.running) return;
    if (!wasRunning) {
      watch.reset();
      lowPass.reset();
    }
    if (watch.changed()) lowPass.tuneFirstOrder(0, lowPass.warp(controls.values[CORNER]), 1, 0);
  }
}
