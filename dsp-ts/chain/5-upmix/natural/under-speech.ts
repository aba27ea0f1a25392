import type { Context } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { clamp } from '../../../blocks/units.ts';
import { blend } from '../../../formulas/arithmetic.ts';
import { type Arrays, formula } from '../../../formulas/formula.ts';
import { Background, type Direction, fitOf, negligiblePowerOf } from '../speech/background.ts';
import type { Separator } from '../speech/separator.ts';
import type { Ambience } from './ambience.ts';
import { type Covariance, type Covariances, powerThrough } from './covariance.ts';
import type { Fill } from './fill.ts';
import { tuningFor } from './tuning.ts';

/** Above this, a voice has little to leak. */
const TOP_HZ = 6000;

/** The most that the ambience's power is raised by, and the most that the fill adds to it, as factors. */
const MOST_MAKE_UP = 1.6;
const MOST_FILL = 2;

/** Below this power the fill's gain falls in a straight line, because a root would magnify rounding. */
const FILL_KNEE = 0.02;

const CENTRE: Direction = { left: Math.SQRT1_2, right: Math.SQRT1_2 };

/** Of the ambience that these gains give: along a direction, and across it. */
const powersOf = formula((slow: Covariance, gains: Ambience, { left, right }: Direction): readonly number[] => [
  powerThrough(slow, gains.left * left + gains.across * right, gains.across * left + gains.right * right),
  powerThrough(slow, gains.left * right - gains.across * left, gains.across * right - gains.right * left),
]);

/**
 * Moves the gains toward those that pass only what lies across the voice: wholly in a masked band, and in part in all
 * bands during talk, because the model misses a voice where the background is louder.
 */
const withoutVoice = formula(
  (gains: Ambience, slow: Covariance, voice: Direction, masking: number, guard: number, amount: number): Ambience => {
    const way = amount * fitOf(slow, voice) * blend(guard, 1, masking);
    return {
      left: blend(gains.left, voice.right ** 2, way),
      right: blend(gains.right, voice.left ** 2, way),
      across: blend(gains.across, -voice.left * voice.right, way),
    };
  },
);

const guardOf = formula(
  (frequencyHz: number, talk: number, talkGuard: number) =>
    (talkGuard * clamp(1.6 * talk - 0.3, 0, 1)) / (1 + (frequencyHz / TOP_HZ) ** 2),
);

/** Gives the ambience its wanted power across the voice. The fill makes up what the whole then lacks. */
const restored = formula(
  (gains: Ambience, slow: Covariance, voice: Direction, wanted: readonly number[], amount: number) => {
    const [along, across] = powersOf(slow, gains, voice);
    const faint = negligiblePowerOf(slow);
    const makeUp = Math.min((wanted[1] + faint) / (across + faint), MOST_MAKE_UP);
    const lacking = wanted[0] + wanted[1] - makeUp * (along + across);
    const filled = amount * clamp(lacking / (makeUp * across + faint), 0, MOST_FILL);
    const gain = Math.sqrt(blend(1, makeUp, amount));
    return {
      ambience: { left: gain * gains.left, right: gain * gains.right, across: gain * gains.across },
      fill: filled / Math.sqrt(filled + FILL_KNEE),
    };
  },
);

/** Keeps a voice out of the ambience, and the background in it at the level and the width that it has between words. */
export class UnderSpeech extends Part {
  readonly background: Background;
  readonly fill: Fill;

  private readonly guard: Float32Array;
  private readonly perBand: { readonly ambience: Arrays<Ambience>; readonly fill: Float32Array };
  private readonly talkGuard = tuningFor(this.context).talkGuard;

  /** It changes the steering's gains per band, `ambience`, in place. */
  constructor(
    context: Context,
    private readonly covariances: Covariances,
    ambience: Arrays<Ambience>,
  ) {
    super(context);
    this.background = new Background(context, covariances);
    const { active, voice } = this.background;
    this.fill = { active, voice, gains: context.grid.create() };
    this.guard = covariances.bands.create();
    this.perBand = { ambience, fill: covariances.bands.create() };
  }

  /** In a block's first pass, once the steering has its gains. */
  follow(separator: Separator): void {
    const { background, guard, perBand, fill } = this;
    if (!background.on) return;
    const { kernels } = this.context;
    const { slow, bands } = this.covariances;
    const { findings } = separator.model;
    const { ambience } = perBand;
    const amount = background.amount.end;
    powersOf.run(kernels, background.played, slow, ambience, CENTRE);
    background.estimate(separator);
    guardOf.run(kernels, guard, bands.hz, findings.talk, this.talkGuard);
    withoutVoice.run(kernels, ambience, ambience, slow, fill.voice, background.masking, guard, amount);
    restored.run(kernels, perBand, ambience, slow, fill.voice, background.wanted, amount);
    bands.toBins(fill.gains, perBand.fill);
  }
}
