import { fieldsOf } from '../../../blocks/cells.ts';
import type { Context } from '../../../blocks/context.ts';
import { Gate } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { FRAMES_PER_BLOCK } from '../../../blocks/overlap-add.ts';
import { Part } from '../../../blocks/part.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { scratchChannels, shared } from '../../../blocks/shared.ts';
import { createFrames, Stft } from '../../../blocks/stft.ts';
import { gainFromDb } from '../../../blocks/units.ts';
import { parentIndex } from '../../../fold-levels.ts';
import { assign } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { LAYOUTS } from '../../../layouts.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { AbBanks } from '../ab-banks.ts';
import { Covariances } from '../natural/covariance.ts';
import { filterRenderer } from '../natural/filter-renderer.ts';
import { ModelAmbience } from '../natural/model-ambience.ts';
import { spectralRenderer } from '../natural/spectral-renderer.ts';
import { PAIRS } from '../pairs.ts';
import { ABOVE, builtInLowCutHz } from '../space/layers.ts';
import { topHighPassGain } from '../spread/difference.ts';

const FOCUS = parameterIndex('ambience-focus');

const GAINS = ['left', 'right', 'across'] as const;
const BANK_DEPTH_DB = 9;

/** Without the model, the tops play the difference of their parents. For diffuse sound, that is √2 times one of them. */
const responseOf = formula((bankA: number, frequencyHz: number, takesA: number, above: number, cornerHz: number) => {
  const layer = above > 0 ? Math.SQRT2 * topHighPassGain(frequencyHz, cornerHz) : 1;
  return layer * (takesA > 0 ? bankA : 1 - bankA);
});

/** What the ambience model finds in one pair of a bed's speakers, for the pairs that are derived from it. */
export class ParentAmbience extends Part {
  /** One derived pair's share, after `render`. */
  readonly signals = scratchChannels(this.context, 'derived ambience', 2);
  /** How far that takes the place of the pair's usual signal. */
  readonly focus = new Ramp(this.context);

  private readonly gate = new Gate(this.context, 0);
  private readonly inside = this.gate.inside;
  private readonly input = scratchChannels(this.context, 'parent', 2);
  /** These and the gains per bin are used up within `follow`, so all parents share them. */
  private readonly frames = shared(this.context.clock, 'frames of a parent', () =>
    createFrames(this.context.wholeBlocks ? FRAMES_PER_BLOCK : 1, this.context.grid.bins),
  );
  private readonly stft = new Stft(this.inside, this.frames.length, false, this.frames);
  private readonly covariances = new Covariances(this.inside);
  private readonly model = new ModelAmbience(this.inside, this.covariances, this.stft.frames);
  private readonly perBand = fieldsOf(this.inside.memory.floats(3 * this.covariances.bands.hz.length), GAINS);
  private readonly perBin = shared(this.context.clock, 'gains of a parent', () =>
    fieldsOf(new Float32Array(3 * this.context.grid.bins), GAINS),
  );
  private readonly renderer = this.context.wholeBlocks
    ? spectralRenderer(this.inside, this.stft.frames, this.perBin)
    : filterRenderer(this.inside, this.stft.signals, this.perBin);
  private readonly bankA = shared(this.context.clock, 'bank A of a bed', () => this.createBankA());
  /** They are the same for every parent. */
  private readonly responses = shared(this.context.clock, 'responses of a bed', () =>
    PAIRS.map(() => this.context.grid.create()),
  );
  /** For each of `PAIRS` that some bed derives from this parent. */
  private readonly paths;
  private responsesChanged = false;
  private readonly topCornerHz = new Float32Array(1);
  private readonly cornerFollower = new Follower(this.inside, [ABOVE.lowCut], () => {
    this.topCornerHz[0] = builtInLowCutHz(this.context.controls.values, ABOVE);
  });
  private readonly focusFollower = new Follower(this.context, [FOCUS], () => {
    this.focus.moveTo(this.context.controls.fraction(FOCUS));
    this.gate.expect(this.focus.to > 0);
  });

  constructor(context: Context, parent: number) {
    super(context);
    this.paths = PAIRS.map(({ left }, i) =>
      LAYOUTS.some((layout) => parentIndex(left, layout, layout) === parent)
        ? this.renderer.createAmbiencePath({ re: this.responses[i], im: context.grid.zeros })
        : undefined,
    );
  }

  get on(): boolean {
    return this.gate.state.on;
  }

  /** Once in each pass. */
  follow(left: Float32Array, right: Float32Array): void {
    const { gate, input } = this;
    this.focusFollower.follow();
    if (!gate.follow(this.focus.to > 0)) return;
    gate.fade.scale(input[0], left);
    gate.fade.scale(input[1], right);
    this.stft.write(input);
    this.responsesChanged = this.cornerFollower.follow();
    if (this.responsesChanged) this.designResponses();
    if (this.context.clock.starts) this.steer();
    this.model.listen(input);
    this.renderer.prepare(true);
  }

  /** For one of `PAIRS`, in each pass while this is on. */
  render(index: number): void {
    const { signals } = this;
    for (let side = 0; side < 2; side++) assign.run(this.context.kernels, signals[side], 0);
    this.paths[index]?.(signals[0], signals[1], this.responsesChanged);
  }

  private steer(): void {
    const { stft, covariances, perBand, perBin } = this;
    stft.analyse();
    covariances.follow(stft.frames);
    this.model.blendInto(perBand, 1);
    for (let i = 0; i < GAINS.length; i++) covariances.bands.toBins(perBin[GAINS[i]], perBand[GAINS[i]]);
  }

  private designResponses(): void {
    const { kernels, grid } = this.context;
    for (let i = 0; i < PAIRS.length; i++) {
      const { bank, above } = PAIRS[i];
      responseOf.run(kernels, this.responses[i], this.bankA, grid.hz, +(bank === 'A'), +above, this.topCornerHz);
    }
  }

  private createBankA(): Float32Array {
    const { kernels, grid } = this.context;
    const [banks, gains] = [new AbBanks(kernels, grid), grid.create()];
    banks.gainsOfA(gains, new Float32Array(banks.plan.count).fill(gainFromDb(-BANK_DEPTH_DB)));
    return gains;
  }
}
