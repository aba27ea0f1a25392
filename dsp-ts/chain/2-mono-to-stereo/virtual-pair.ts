import { createChannels, framesOf } from '../../blocks/context.ts';
import { DelayLine, Tap } from '../../blocks/delay-line.ts';
import { Part } from '../../blocks/part.ts';
import { glide } from '../../blocks/ramp.ts';
import { type Gliding, SteeredGains } from '../../blocks/steered-gains.ts';
import { formula } from '../../formulas/formula.ts';
import { PARAMETERS, parameterIndex } from '../../settings/parameters.ts';
import { CorrelationHold, type Strengths } from './correlation-hold.ts';
import { Reflection } from './room-geometry.ts';

const PATTERN = parameterIndex('room-pattern');
const PHI = parameterIndex('room-phi');
const ALPHA = parameterIndex('room-alpha');
const BETA = parameterIndex('room-beta');
const TIME = parameterIndex('room-time');
const SWAP = parameterIndex('room-swap');

export const LONGEST_REFLECTION_MS = PARAMETERS[TIME].max;

/** The gains of the mid, and of the reflections for the opening angles α and β. */
type Gains = Readonly<Record<'direct' | 'alpha' | 'beta', number>>;

/** For L = R = M, the side is [M(λ − ρ) + S(λ + ρ)] / 2, where S is the sum of the reflections. */
const gainsOf = formula(({ lambda, rho }: Strengths, alphaGain: number, betaGain: number, swap: number): Gains => {
  const half = 0.5 - swap;
  const reflected = half * (lambda + rho);
  return { direct: half * (lambda - rho), alpha: reflected * alphaGain, beta: reflected * betaGain };
});

const sideOf = formula(
  (mid: number, copies: readonly number[], { from, to }: Gliding<Gains>, progress: number) =>
    mid * glide(from.direct, to.direct, progress) +
    copies[0] * glide(from.alpha, to.alpha, progress) +
    copies[1] * glide(from.beta, to.beta, progress),
);

/**
 * Makes the side signal that a mid/side pair would have recorded. The gains follow claims 5 to 9 of CH703771, but the
 * mid is not lowered, so the fold-down keeps its level. Gains and delays are bounded, so that any angle works.
 */
export class VirtualPair extends Part {
  readonly hold = new CorrelationHold(this.context);
  private readonly line = new DelayLine(this.context, framesOf(this.context, LONGEST_REFLECTION_MS) + 1);
  private readonly reflections = [new Reflection(), new Reflection()];
  private readonly taps = this.reflections.map(() => new Tap(this.context, this.line));
  private readonly copies = createChannels(2, this.context.blockFrames);
  private readonly gains = new SteeredGains(this.context, ['direct', 'alpha', 'beta'], 1);

  makeSide(side: Float32Array, mid: Float32Array): void {
    const { context, reflections, copies } = this;
    const { kernels, clock, controls } = context;
    if (clock.starts) this.decide();
    this.line.write(mid);
    for (let i = 0; i < 2; i++) {
      this.taps[i].moveTo(framesOf(context, reflections[i].delay * controls.value(TIME)));
      this.taps[i].read(copies[i]);
    }
    sideOf.run(kernels, side, mid, copies, this.gains.sets[0], clock.progress);
  }

  private decide(): void {
    const { kernels, controls } = this.context;
    const { values } = controls;
    const { hold, reflections, gains } = this;
    reflections[0].place(controls.fraction(PATTERN), controls.value(PHI), controls.value(ALPHA));
    reflections[1].place(controls.fraction(PATTERN), -controls.value(PHI), controls.value(BETA));
    hold.decide();
    gainsOf.run(kernels, gains.next, hold.strengths, reflections[0].gain, reflections[1].gain, values[SWAP]);
    gains.advance();
  }
}
