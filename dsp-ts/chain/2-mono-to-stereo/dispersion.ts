import type { Channels } from '../../blocks/context.ts';
import { Gate } from '../../blocks/fade.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { radiansFrom } from '../../blocks/units.ts';
import { Watch } from '../../blocks/watch.ts';
import { Iir } from '../../filters/iir.ts';
import { formula } from '../../formulas/formula.ts';
import { parameterIndex } from '../../settings/parameters.ts';

const ALL_PASS = parameterIndex('room-all-pass');
const PHASE = parameterIndex('room-phase');
const FREQUENCY = parameterIndex('room-frequency');
const EXACT = parameterIndex('exact-downmix');

/** Any less, and the phase shifter's pole would lie so near half the sample rate that it rings. */
const SMALLEST_DEGREES = 0.5;

const RING_OUT_MS = 40;

/** The right side takes the share `mirrored` of the change, inverted. At a half, L + R stays as it was. */
const dispersed = formula((pair: readonly number[], dry: number, wet: number, mirrored: number): readonly number[] => {
  const change = wet - dry;
  return [pair[0] + (1 - mirrored) * change, pair[1] - mirrored * change];
});

/**
 * An all-pass and a phase shifter on the left side. They would colour the sum, so with `exact-downmix` they change only
 * L − R.
 */
export class Dispersion extends Part {
  private readonly gate = new Gate(this.context, RING_OUT_MS);
  private readonly watch = new Watch(this.gate.inside, [ALL_PASS, PHASE, FREQUENCY]);
  private readonly filter = new Iir(this.gate.inside, 2);
  private readonly mirrored = new Ramp(this.gate.inside);
  private readonly dry = new Float32Array(this.context.blockFrames);
  private readonly wet = new Float32Array(this.context.blockFrames);

  process(pair: Channels, allowed: boolean): void {
    const { kernels, controls } = this.context;
    const { gate, dry, wet, mirrored } = this;
    const shifts = allowed && (controls.value(PHASE) >= SMALLEST_DEGREES || gate.staysOpenFor(PHASE));
    if (!gate.follow(shifts || (allowed && controls.values[ALL_PASS] > 0))) return;
    if (this.watch.changed()) this.tune();
    mirrored.moveTo(controls.values[EXACT] / 2);
    gate.fade.scale(dry, pair[0]);
    this.filter.filter(wet, dry);
    dispersed.run(kernels, pair, pair, dry, wet, mirrored.now);
  }

  private tune(): void {
    const { values } = this.context.controls;
    const { filter } = this;
    const corner = filter.warp(values[FREQUENCY]);
    if (values[ALL_PASS] > 0) filter.tune(0, corner, Math.SQRT2, 1, -Math.SQRT2, 1);
    else filter.tuneFlat(0, 1);
    if (values[PHASE] < SMALLEST_DEGREES) filter.tuneFlat(1, 1);
    else filter.tuneFirstOrder(1, corner / Math.tan(radiansFrom(values[PHASE]) / 2), 1, -1);
  }
}
