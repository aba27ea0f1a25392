// A loud voice draws a band's point to C's corner, where the decoder gives all of Lt − Rt to L and R, and the surrounds
// would fall silent. So there each surround takes what lies across the voice, at the level that it has between words.

import type { Context } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { blend } from '../../../formulas/arithmetic.ts';
import { type Arrays, formula } from '../../../formulas/formula.ts';
import { type Covariance, type Covariances, powerThrough } from '../natural/covariance.ts';
import { Background, type Direction, fitOf, negligiblePowerOf } from '../speech/background.ts';
import type { Separator } from '../speech/separator.ts';
import type { DecodeGains } from './shares.ts';

/** The most power that a surround takes of what lies across the voice, and that it is then raised by, as factors. */
const MOST_TAKEN = 1;
const MOST_MAKE_UP = 2;

/** The edges of words pull the decoder's usual level down by about 1 dB, so the estimate is raised by this factor. */
const BIAS = 1.25;

const powerOf = formula((slow: Covariance, { left, right }: DecodeGains) => powerThrough(slow, left, right));

const restored = formula(
  (gains: DecodeGains, slow: Covariance, voice: Direction, estimate: number, masking: number, amount: number) => {
    const wanted = estimate * blend(1, BIAS, masking);
    const faint = negligiblePowerOf(slow);
    const across = powerThrough(slow, voice.right, -voice.left);
    const taken = Math.sqrt(Math.min((wanted + faint) / (across + faint), MOST_TAKEN));
    const way = amount * fitOf(slow, voice) * masking;
    // Both surrounds are encoded as Rt − Lt.
    const [left, right] = [blend(gains.left, -taken * voice.right, way), blend(gains.right, taken * voice.left, way)];
    const makeUp = Math.min((wanted + faint) / (powerThrough(slow, left, right) + faint), MOST_MAKE_UP);
    const gain = Math.sqrt(blend(1, makeUp, amount));
    return { left: gain * left, right: gain * right };
  },
);

/** Keeps the background in the decoded surrounds under a voice. */
export class UnderSpeech extends Part {
  readonly background: Background;

  /** It changes the gains per band of the two `surrounds` in place. */
  constructor(
    context: Context,
    private readonly covariances: Covariances,
    private readonly surrounds: readonly Arrays<DecodeGains>[],
  ) {
    super(context);
    this.background = new Background(context, covariances);
  }

  /** In a block's first pass, once the steering has its gains. */
  follow(separator: Separator): void {
    const { background, surrounds } = this;
    if (!background.on) return;
    const { kernels } = this.context;
    const { played, wanted, voice, masking, amount } = background;
    const { slow } = this.covariances;
    for (let side = 0; side < 2; side++) powerOf.run(kernels, played[side], slow, surrounds[side]);
    background.estimate(separator);
    for (let side = 0; side < 2; side++) {
      restored.run(kernels, surrounds[side], surrounds[side], slow, voice, wanted[side], masking, amount.end);
    }
  }
}
