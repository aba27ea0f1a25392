import { type Channels, type Context, createChannels, resetAll } from '../../../blocks/context.ts';
import { DelayLine } from '../../../blocks/delay-line.ts';
import { createRamps, type Ramp } from '../../../blocks/ramp.ts';
import { MONO, SEAT } from '../../../layouts.ts';
import { optionIndex, parameterIndex } from '../../../settings/parameters.ts';
import { Direction } from './direction.ts';

const AMOUNT = parameterIndex('centre-amount');
const LAW = parameterIndex('classic-law');
const ALPHA = parameterIndex('classic-alpha');
const BETA = parameterIndex('classic-beta');
const SUM = optionIndex('classic-law', 'sum');
const POWER = optionIndex('classic-law', 'power');

/** No steady signal needs more to keep its power. While the direction catches up with a change, the sums might. */
const LARGEST_BETA = 1.5;

/** One band of the classic centre: C = β(w₁L + w₂R), L′ = L − αw₁L and R′ = R − αw₂R. */
export class WeightedBand {
  private readonly direction: Direction;
  private readonly lines: readonly DelayLine[];
  private readonly complete: Channels;
  /** For each side. */
  private readonly toCentre: readonly Ramp[];
  private readonly fromFront: readonly Ramp[];

  constructor(private readonly context: Context) {
    this.direction = new Direction(context);
    this.complete = createChannels(2, context.blockFrames);
    this.lines = this.complete.map(() => new DelayLine(context, context.blockFrames));
    this.toCentre = createRamps(context, 2);
    this.fromFront = createRamps(context, 2);
  }

  reset(): void {
    this.direction.reset();
    resetAll(this.lines);
    resetAll(this.toCentre);
    resetAll(this.fromFront);
  }

  /** Adds the band's part to C, and takes its share from what L and R hold. */
  play(speakers: Channels, band: Channels): void {
    for (let side = 0; side < 2; side++) this.lines[side].write(band[side]);
    if (this.context.clock.starts) this.followDirection();
    for (let side = 0; side < 2; side++) {
      this.toCentre[side].addTo(speakers[SEAT.C], band[side]);
      this.fromFront[side].addTo(speakers[side], band[side], -1);
    }
  }

  private followDirection(): void {
    const { controls, routing } = this.context;
    const { direction, complete, fromFront } = this;
    for (let side = 0; side < 2; side++) this.lines[side].readComplete(complete[side]);
    direction.follow(complete[0], complete[1]);

    const law = controls.values[LAW];
    const alone = routing.room === MONO;
    const amount = alone ? 1 : controls.fraction(AMOUNT);
    const alpha = amount * controls.values[ALPHA];
    // A negative weight adds to its side. That keeps the sum, but no β could keep the power.
    fromFront[0].moveTo(alone ? 0 : alpha * (law === POWER ? Math.abs(direction.left) : direction.left));
    fromFront[1].moveTo(alone ? 0 : alpha * (law === POWER ? Math.abs(direction.right) : direction.right));

    let beta = amount * controls.values[BETA];
    if (law === SUM) beta = alone ? 1 : alpha;
    if (law === POWER) beta = alone ? 1 : this.powerKeepingBeta();
    this.toCentre[0].moveTo(beta * direction.left);
    this.toCentre[1].moveTo(beta * direction.right);
  }

  private powerKeepingBeta(): number {
    const { left, right, leftPower, rightPower, crossPower } = this.direction;
    const lost = leftPower * (1 - (1 - this.fromFront[0].to) ** 2) + rightPower * (1 - (1 - this.fromFront[1].to) ** 2);
    const weighted = left * left * leftPower + right * right * rightPower + 2 * left * right * crossPower;
    return weighted > 0 ? Math.min(Math.sqrt(lost / weighted), LARGEST_BETA) : 0;
  }
}
