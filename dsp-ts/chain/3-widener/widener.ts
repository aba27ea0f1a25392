import type { Channels } from '../../blocks/context.ts';
import { Switch } from '../../blocks/fade.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { Watch } from '../../blocks/watch.ts';
import { Iir } from '../../filters/iir.ts';
import { formula } from '../../formulas/formula.ts';
import { parameterIndex } from '../../settings/parameters.ts';

const AMOUNT = parameterIndex('widen-amount');
const CORNER = parameterIndex('widen-corner');
const MIX = parameterIndex('widen-mix');

/** The shelf at an amount of 100 %. Both ends are positive, so a channel is always louder on its own side. */
const GAIN_BELOW = 3;
const GAIN_ABOVE = 0.7;

const sideOf = formula((pair: readonly number[]) => (pair[0] - pair[1]) / 2);

/** G − 1 is `overall`, plus `below` times the low-pass. */
const widened = formula(
  (pair: readonly number[], lowSide: number, overall: number, below: number): readonly number[] => {
    const change = overall * sideOf(pair) + below * lowSide;
    return [pair[0] + change, pair[1] - change];
  },
);

/** A first-order shelf G on the side signal. Each output is (1 + G)/2 of its own channel and (1 − G)/2 of the other. */
export class Widener extends Part {
  private readonly overall = new Ramp(this.context);
  private readonly below = new Ramp(this.context);
  private readonly shelf = new Switch(this.context);
  private readonly corner = new Watch(this.shelf.inside, [CORNER]);
  private readonly lowPass = new Iir(this.shelf.inside, 1);
  private readonly lowSide = new Float32Array(this.context.blockFrames);

  /** Works on L and R in place. */
  process(source: Channels): void {
    const { kernels, controls } = this.context;
    const { overall, below, lowPass, lowSide } = this;
    const amount = controls.fraction(AMOUNT);
    overall.moveTo(controls.fraction(MIX) * (GAIN_ABOVE ** amount - 1));
    below.moveTo(controls.fraction(MIX) * (GAIN_BELOW ** amount - GAIN_ABOVE ** amount));
    if (!this.shelf.follow(!below.staysAt(0))) return;
    if (this.corner.changed()) lowPass.tuneFirstOrder(0, lowPass.warp(controls.values[CORNER]), 1, 0);
    sideOf.run(kernels, lowSide, source);
    lowPass.filter(lowSide, lowSide);
    widened.run(kernels, source, source, lowSide, overall.now, below.now);
  }
}
