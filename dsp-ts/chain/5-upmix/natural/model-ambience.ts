// The ambience that the model finds. Its matrix is N M D M N: D has the model's gain for each side, M takes out its share
// of the mid, and N its share of the band's strongest direction. So geometry still places the nulls, and a lone source
// yields no ambience whatever the model says. training/ambience/matrices.py has the same.

import type { Answers } from '../../../ambience/model.ts';
import type { Channels, Context } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import type { Frame } from '../../../blocks/stft.ts';
import { clamp } from '../../../blocks/units.ts';
import { blend } from '../../../formulas/arithmetic.ts';
import { type Arrays, formula, type Operand } from '../../../formulas/formula.ts';
import { type Ambience, directionOf, either, weakerAxisOf, without } from './ambience.ts';
import { type Covariance, type Covariances, sounds } from './covariance.ts';
import { ModelListener } from './model-listener.ts';
import { fallOff } from './tuning.ts';

/** A band whose weaker axis has less of the power is a lone source. */
const LONE_AXIS = 0.01;

/** On held-out scenes, the model's own gains make rain and crowds 2 dB fuller than geometry does. */
const LEVEL = 0.85;

/** A band whose side-to-mid power ratio is under this holds a centred sound. */
const VOICE_RATIO = 0.15;

/** The product a b a. */
function around(a: Ambience, b: Ambience): Ambience {
  const both = 2 * a.across * b.across;
  return {
    left: a.left * (a.left * b.left + both) + a.across ** 2 * b.right,
    right: a.right * (a.right * b.right + both) + a.across ** 2 * b.left,
    across: a.across * (a.left * b.left + a.right * b.right) + (a.left * a.right + a.across ** 2) * b.across,
  };
}

/** A lone source that is out of phase has no direction to take out, so its band is shut. */
function admittedShare({ mid, side, lean }: Covariance): number {
  const [x, y] = [(2 * lean) / (mid + side), (mid - side) / (mid + side)];
  return clamp((1 - x * x - y * y) / (4 * LONE_AXIS) + Math.max(1 + 4 * y, 0), 0, 1);
}

const withModel = formula((other: Ambience, answers: Answers, slow: Covariance, share: number): Ambience => {
  const { x, y } = directionOf(slow);
  const admitted = sounds(slow) ? LEVEL * admittedShare(slow) : 0;
  const sides = { left: admitted * answers.left, right: admitted * answers.right, across: 0 };
  const direct = either(Math.max(1 - weakerAxisOf(slow) / LONE_AXIS, 0), answers.ofStrongest);
  const found = around(without(x, y, direct), around(without(0, 1, answers.ofMid), sides));
  return {
    left: blend(other.left, found.left, share),
    right: blend(other.right, found.right, share),
    across: blend(other.across, found.across, share),
  };
});

/** A late answer can't know of a word that has begun since, so the newest short frames take out the mid too. */
const caughtUp = formula((ofMid: number, { mid, side }: Covariance) =>
  either(fallOff(side / mid / VOICE_RATIO, 4), ofMid),
);

export class ModelAmbience extends Part {
  private readonly listener: ModelListener;
  private readonly answers: Arrays<Answers>;

  /** `frames` are those that the covariances follow. */
  constructor(
    context: Context,
    private readonly covariances: Covariances,
    frames: readonly Frame[],
  ) {
    super(context);
    this.listener = new ModelListener(context, frames[frames.length - 1]);
    const { answers } = this.listener;
    this.answers = context.wholeBlocks ? answers : { ...answers, ofMid: covariances.bands.create() };
  }

  /** In a block's first pass, once the covariances are new: moves each band's gains a share of the way to the model's. */
  blendInto(ambience: Arrays<Ambience>, share: Operand): void {
    const { kernels, wholeBlocks } = this.context;
    const { listener, answers } = this;
    const { quick, slow } = this.covariances;
    if (wholeBlocks) listener.update();
    else caughtUp.run(kernels, answers.ofMid, listener.answers.ofMid, quick);
    withModel.run(kernels, ambience, ambience, answers, slow, share);
  }

  /** In each pass, after that. */
  listen(pair: Channels): void {
    this.listener.listen(pair);
  }
}
