import { AmbienceModel, ANSWERS } from '../../../ambience/model.ts';
import { fieldsOf } from '../../../blocks/cells.ts';
import type { Channels, Context } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { routine, untaped } from '../../../blocks/sequencer.ts';
import { type Frame, Stft } from '../../../blocks/stft.ts';
import { Grid } from '../../../filters/grid.ts';
import { assign } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { BINS, createViews, KNOTS } from '../../../network/bands.ts';
import { timingOf } from '../../../timing.ts';
import { Bands } from './bands.ts';

const meanOf = formula((total: number, count: number) => total / count);

function studioGrid({ kernels, sampleRateHz, wholeBlocks, grid }: Context): Grid {
  return wholeBlocks ? grid : new Grid(kernels, sampleRateHz, 2 * timingOf('studio', sampleRateHz).blockFrames);
}

/**
 * Asks the ambience model, and gives its answers in the steering's bands. In `studio` it hears the steering's own frame.
 * `live` and `zero` have shorter ones, so there it makes its own, which end up to 27 ms before the sound that is played.
 */
export class ModelListener extends Part {
  private readonly bands = new Bands(this.context);
  readonly answers = fieldsOf(this.context.memory.floats(ANSWERS.length * this.bands.hz.length), ANSWERS);

  private readonly long = { ...this.context, grid: studioGrid(this.context) };
  private readonly blocksPerFrame = this.long.grid.frameSize / this.context.grid.frameSize;
  private readonly longStft = this.context.wholeBlocks ? undefined : new Stft(this.long, 1, true);
  private readonly perBin = createViews(this.long);
  private readonly topBins = this.perBin.all.subarray(BINS);
  private readonly knots = this.bands.centres.map((bin) => bin * this.blocksPerFrame);
  private readonly binCounts = this.bands.create();
  /** It starts halfway, so that the speech model has another block for its work. */
  private readonly count = this.context.memory.keep({ blocks: this.blocksPerFrame >> 1 });
  private readonly askModel: () => void;

  constructor(context: Context, frame: Frame) {
    super(context);
    const { kernels } = context;
    const { longStft, answers, perBin, knots, binCounts } = this;
    const model = new AmbienceModel(this.long, longStft?.frames[0] ?? frame);
    const topBands = ANSWERS.map((name) => model.answers[name].subarray(-1));
    kernels.pool(binCounts, this.long.grid.ones, knots);
    this.askModel = routine(context, () => {
      longStft?.analyse();
      model.follow();
      for (let i = 0; i < ANSWERS.length; i++) {
        const name = ANSWERS[i];
        kernels.interpolate(perBin.heard, model.answers[name], KNOTS);
        assign.run(kernels, this.topBins, topBands[i]);
        kernels.pool(answers[name], perBin.all, knots);
        meanOf.run(kernels, answers[name], answers[name], binCounts);
      }
    });
  }

  /** In `studio`: in each block, before its answers are used. */
  readonly update = untaped(this.context, () => this.askModel());

  /** In each pass, after they are used. */
  listen(pair: Channels): void {
    if (!this.longStft) return;
    this.longStft.write(pair);
    this.countBlock();
  }

  /** A block's first pass has the most other work, so the model runs in the last, for the blocks that follow. */
  private readonly countBlock = untaped(this.context, () => {
    if (!this.context.clock.ends) return;
    this.count.blocks = (this.count.blocks + 1) % this.blocksPerFrame;
    if (this.count.blocks === 0) this.askModel();
  });
}
