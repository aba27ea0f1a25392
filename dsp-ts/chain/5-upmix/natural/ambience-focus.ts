import type { Channels, Context } from '../../../blocks/context.ts';
import { Switch } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import type { Frame } from '../../../blocks/stft.ts';
import type { Arrays } from '../../../formulas/formula.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import type { Ambience } from './ambience.ts';
import type { Covariances } from './covariance.ts';
import { ModelAmbience } from './model-ambience.ts';

const FOCUS = parameterIndex('ambience-focus');
const BALANCE = parameterIndex('front-rear-balance');

/** Blends the steering's ambience toward the model's. The model rests while `ambience-focus` is 0. */
export class AmbienceFocus extends Part {
  private readonly running = new Switch(this.context);
  private readonly model: ModelAmbience;
  /** A cell. A balance above 0 asks for instruments behind, so the model gives way to it. */
  private readonly share = new Float32Array(1);
  private readonly follower = new Follower(this.context, [FOCUS, BALANCE], () => {
    const { controls, clock } = this.context;
    this.share[0] = controls.fraction(FOCUS) * (1 - Math.max(controls.fraction(BALANCE), 0));
    if (controls.values[FOCUS] > 0 !== this.running.state.on) clock.invalidate();
  });

  constructor(context: Context, covariances: Covariances, frames: readonly Frame[]) {
    super(context);
    this.model = new ModelAmbience(this.running.inside, covariances, frames);
  }

  /** In a block's first pass, once the covariances are new. It changes each band's gains in place. */
  apply(ambience: Arrays<Ambience>): void {
    this.follower.follow();
    if (this.running.follow(this.context.controls.values[FOCUS] > 0)) this.model.blendInto(ambience, this.share);
  }

  /** In each pass, after that. */
  listen(pair: Channels): void {
    if (this.running.state.on) this.model.listen(pair);
  }
}
