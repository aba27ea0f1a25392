import type { Context } from '../../blocks/context.ts';
import { Gate } from '../../blocks/fade.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { radiansFrom } from '../../blocks/units.ts';
import { Watch } from '../../blocks/watch.ts';
import { Iir } from '../../filters/iir.ts';
import { parameterIndex } from '../../settings/parameters.ts';

const ALL_PASS = parameterIndex('room-all-pass');
const PHASE = parameterIndex('room-phase');
const FREQUENCY = parameterIndex('room-frequency');
const EXACT = parameterIndex('exact-downmix');

/** Any less, and the phase shifter's pole would lie so near half the sample rate that it rings. */
const SMALLEST_DEGREES = 0.5;

const RING_OUT_MS = 40;

/** An all-pass and a phase shifter on the left side. */
export class Dispersion {
  private readonly gate: Gate;
  private readonly watch: Watch;
  private readonly filter: Iir;
  /** The share of the change that the right side takes, inverted. At a half, L + R stays as it was. */
  private readonly mirrored: Ramp;
  private readonly dry: Float32Array;
  private readonly change: Float32Array;

  constructor(private readonly context: Context) {
    this.gate = new Gate(context, RING_OUT_MS);
    this.watch = new Watch(context, [ALL_PASS, PHASE, FREQUENCY]);
    this.filter = new Iir(context, 2);
    this.mirrored = new Ramp(context);
    this.dry = new Float32Array(context.blockFrames);
    this.change = new Float32Array(context.blockFrames);
  }

  reset(): void {
    this.gate.reset();
  }

  process(left: Float32Array, right: Float32Array, allowed: boolean): void {
    const { kernels, controls } = this.context;
    const { gate, dry, change, mirrored } = this;
    if (!gate.follow(allowed && (controls.values[ALL_PASS] > 0 || controls.values[PHASE] >= SMALLEST_DEGREES))) return;
    if (gate.opens) {
      this.watch.reset();
      this.filter.reset();
      mirrored.reset();
    }
    if (this.watch.changed()) this.tune();
    mirrored.moveTo(controls.values[EXACT] / 2);
    gate.fade.scale(dry, left);
    this.filter.filter(change, dry);
    kernels.subtract(change, change, dry);
    kernels.addRamp(left, change, 1 - mirrored.from, 1 - mirrored.to);
    mirrored.addTo(right, change, -1);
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
