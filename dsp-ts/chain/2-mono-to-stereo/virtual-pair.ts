import { type Context, framesOf, resetAll } from '../../blocks/context.ts';
import { DelayLine, Tap } from '../../blocks/delay-line.ts';
import { createRamps, Ramp } from '../../blocks/ramp.ts';
import { PARAMETERS, parameterIndex } from '../../settings/parameters.ts';
import { CorrelationHold } from './correlation-hold.ts';
import { Reflection } from './room-geometry.ts';

const PATTERN = parameterIndex('room-pattern');
const PHI = parameterIndex('room-phi');
const OPENINGS = [parameterIndex('room-alpha'), parameterIndex('room-beta')];
const TIME = parameterIndex('room-time');
const SWAP = parameterIndex('room-swap');

export const LONGEST_REFLECTION_MS = PARAMETERS[TIME].max;

/** Makes the side signal that a mid/side pair would have recorded: [M(λ − ρ) + S(λ + ρ)] / 2, for L = R = M. */
export class VirtualPair {
  readonly hold: CorrelationHold;
  private readonly line: DelayLine;
  private readonly reflections = OPENINGS.map(() => new Reflection());
  private readonly taps: readonly Tap[];
  private readonly gains: readonly Ramp[];
  private readonly lean: Ramp;
  private readonly work: Float32Array;

  constructor(private readonly context: Context) {
    this.hold = new CorrelationHold(context);
    this.line = new DelayLine(context, framesOf(context, LONGEST_REFLECTION_MS) + 1);
    this.taps = OPENINGS.map(() => new Tap(context, this.line));
    this.gains = createRamps(context, OPENINGS.length);
    this.lean = new Ramp(context);
    this.work = new Float32Array(context.blockFrames);
  }

  reset(): void {
    this.hold.reset();
    this.line.reset();
    this.lean.reset();
    resetAll(this.taps);
    resetAll(this.gains);
  }

  addSide(side: Float32Array, mid: Float32Array): void {
    const { context, hold, work } = this;
    const { controls } = context;
    const { values } = controls;
    const half = 0.5 - values[SWAP];
    if (context.clock.starts) hold.decide();
    this.line.write(mid);
    this.lean.moveTo(half * (hold.lambda - hold.rho));
    this.lean.addTo(side, mid);
    for (let i = 0; i < OPENINGS.length; i++) {
      const reflection = this.reflections[i];
      const phi = i === 0 ? values[PHI] : -values[PHI];
      if (context.clock.starts) reflection.place(controls.fraction(PATTERN), phi, values[OPENINGS[i]]);
      this.taps[i].read(work, framesOf(context, reflection.delay * values[TIME]));
      this.gains[i].moveTo(half * (hold.lambda + hold.rho) * reflection.gain);
      this.gains[i].addTo(side, work);
    }
  }
}
