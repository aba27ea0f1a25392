import type { Channels, Context } from '../../../blocks/context.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { highPassGain } from '../../../filters/grid.ts';
import { assign, plus } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { movedFromCentre } from '../centre-cut.ts';
import type { Fronts } from '../fronts.ts';
import type { SumPath } from './renderer.ts';

const LEVEL = parameterIndex('dialogue-level');
const SPEECH_FOCUS = parameterIndex('speech-focus');

/** A centred bass line or cymbal lies outside these, and keeps its level. */
const LOWEST_SPEECH_HZ = 120;
const HIGHEST_SPEECH_HZ = 8000;

/** On L + R. */
const gainOfChange = formula((centred: number, frequencyHz: number, extraGain: number) => {
  const speech = highPassGain(frequencyHz, LOWEST_SPEECH_HZ, 4) * (1 - highPassGain(frequencyHz, HIGHEST_SPEECH_HZ, 4));
  return (centred * speech * extraGain) / 2;
});

const bassGain = formula((gain: number, bassShare: number) => Math.SQRT2 * gain * bassShare);

/** The first three speakers are L, R and C. */
const withChange = formula((fronts: readonly number[], change: number, inCentre: number): readonly number[] => [
  fronts[0] + (1 - inCentre) * change,
  fronts[1] + (1 - inCentre) * change,
  fronts[2] + Math.SQRT2 * inCentre * change,
]);

/** Changes the level of centred sound in the speech band, whether C carries it or L and R do. */
export class Dialogue extends Part {
  private readonly gains = this.context.grid.create();
  private readonly change = new Float32Array(this.context.blockFrames);
  private readonly extraGain = new Ramp(this.context);
  /** The speech stage makes the rest of the change. */
  readonly follower = new Follower(this.context, [LEVEL, SPEECH_FOCUS], () => {
    const { controls } = this.context;
    this.extraGain.moveTo((1 - controls.fraction(SPEECH_FOCUS)) * (controls.gain(LEVEL) - 1));
  });

  private readonly path: SumPath;
  /** For the part of the change that `centre-low-cut` keeps out of C. */
  private readonly bassPath: SumPath | undefined;

  constructor(context: Context, createPath: () => SumPath) {
    super(context);
    this.path = createPath();
    this.bassPath = context.wholeBlocks ? createPath() : undefined;
  }

  get heard(): boolean {
    return !this.extraGain.staysAt(0);
  }

  /** The change is deliberate, so it also goes into the `target` of the fold-down. */
  play(speakers: Channels, fronts: Fronts, centred: Float32Array, inCentre: Ramp): void {
    const { kernels, grid } = this.context;
    const { gains, change, bassPath } = this;
    const { target, centreCut } = fronts;
    gainOfChange.run(kernels, gains, centred, grid.hz, this.extraGain.end);
    assign.run(kernels, change, 0);
    this.path(change, gains);
    withChange.run(kernels, speakers, speakers, change, inCentre.now);
    for (let side = 0; side < 2; side++) plus.run(kernels, target[side], target[side], change);
    if (!bassPath || !centreCut.perBin) return;
    bassGain.run(kernels, gains, gains, centreCut.bassShare);
    assign.run(kernels, change, 0);
    bassPath(change, gains);
    movedFromCentre.run(kernels, speakers, speakers, change, inCentre.now, Math.SQRT1_2);
  }
}
