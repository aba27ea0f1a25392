import { type Fields, fieldsOf } from '../../../blocks/cells.ts';
import { type Channels, keptPerBlock } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { routine, untaped } from '../../../blocks/sequencer.ts';
import { type Frame, Stft } from '../../../blocks/stft.ts';
import { clamp } from '../../../blocks/units.ts';
import { Grid } from '../../../filters/grid.ts';
import { SteeredFir } from '../../../filters/steered-fir.ts';
import { blend, plus } from '../../../formulas/arithmetic.ts';
import { added, type Complex, powerOf, subtracted } from '../../../formulas/complex.ts';
import { formula } from '../../../formulas/formula.ts';
import { SpeechModel } from '../../../speech/model.ts';
import { SILENCE } from '../../../speech/predictions.ts';
import { timingOf } from '../../../timing.ts';
import type { Separator } from './separator.ts';

/** The outer share of the filter that fades out. More would blur the voice into the bass. */
const TAPERED_SHARE = 0.3;

/** The short frames' powers are averaged over this time. */
const QUICK_MS = 8;

/** How much of the background's usual power is left after one of the model's frames. */
const KEPT_USUAL = 0.5;

/** A short frame must be this many times as loud as the background to hold speech. */
const MARGIN = 1.3;

/** The weight of the model's own share, which is right but late. */
const LATE_WEIGHT = 0.35;

/** It makes up for what a short filter loses of a harmonic. */
const MAKE_UP = 1.1;

/** Of the mid's two parts, and of the side. */
interface Powers {
  readonly speech: number;
  readonly rest: number;
  readonly side: number;
}

/** A frame's power in a bin grows with its length, and so does the number of its bins in a short one. */
const powersOf = formula((mid: Complex, side: Complex, share: number, lengths: number): Powers => {
  const power = powerOf(mid) / lengths ** 2;
  return { speech: share * power, rest: (1 - share) * power, side: powerOf(side) / lengths ** 2 };
});

const quickened = formula((past: readonly number[], left: Complex, right: Complex, kept: number): readonly number[] => [
  blend(powerOf(added(left, right)), past[0], kept) + SILENCE,
  blend(powerOf(subtracted(left, right)), past[1], kept) + SILENCE,
]);

const shareOf = formula((quick: readonly number[], heard: Powers, usual: Powers, talk: number, speechOnly: number) => {
  const [mid, side] = quick;
  const late = heard.speech / (heard.speech + heard.rest + SILENCE);
  // A centred voice doesn't raise the side, so a note that does is a louder background.
  const growth = Math.max(side / (usual.side + 0.01 * usual.rest + SILENCE), 1);
  const excess = Math.max(1 - (MARGIN * usual.rest * (1 + growth)) / (2 * mid), 0);
  const early = excess * clamp(2 * talk - 0.2, 0, 1) * blend(0.6, 1, Math.sqrt(late));
  return clamp(MAKE_UP * blend(early, late, LATE_WEIGHT), speechOnly, 1);
});

/**
 * For `live` and `zero`, whose signal can't wait for the model: its frames end up to 27 ms before the sound that is
 * played. So the model tells how loud the background is, which changes slowly, and short frames find what rises above.
 */
export class FilterSeparator extends Part implements Separator {
  private readonly longFrames = 2 * timingOf('studio', this.context.sampleRateHz).blockFrames;
  private readonly blocksPerFrame = this.longFrames / this.context.grid.frameSize;
  private readonly long = {
    ...this.context,
    grid: new Grid(this.context.kernels, this.context.sampleRateHz, this.longFrames),
  };
  readonly model = new SpeechModel(this.long, 1);
  readonly share = this.context.grid.create();

  private readonly longStft = new Stft(this.long, 1, true);
  private readonly stft = new Stft(this.context, 1);
  private readonly knots = Int32Array.from(this.share, (_, bin) => bin * this.blocksPerFrame);
  private readonly fine = this.createPowers(this.long.grid);
  private readonly heard = this.createPowers(this.context.grid);
  private readonly usual = this.createPowers(this.context.grid);
  private readonly quick = [0, 1].map(() => this.context.memory.floats(this.share.length));
  private readonly sum = this.stft.signals[0].slice();
  private readonly fir = new SteeredFir(this.context, this.sum, this.context.reachFrames + 1, TAPERED_SHARE);
  private readonly count = this.context.memory.keep({ blocks: 0 });

  listen(pair: Channels, frames: readonly Frame[] | undefined): void {
    this.stft.write(pair);
    this.longStft.write(pair);
    if (this.context.clock.starts) this.findShare(frames);
  }

  private findShare(frames: readonly Frame[] | undefined): void {
    const { kernels } = this.context;
    const { stft, quick } = this;
    if (!frames) stft.analyse();
    const { left, right } = (frames ?? stft.frames)[0];
    quickened.run(kernels, quick, quick, left, right, keptPerBlock(this.context, QUICK_MS));
    shareOf.run(
      kernels,
      this.share,
      quick,
      this.heard,
      this.usual,
      this.model.findings.talk,
      this.model.speechOnly.value,
    );
  }

  play(out: Float32Array): void {
    plus.run(this.context.kernels, this.sum, this.stft.signals[0], this.stft.signals[1]);
    this.fir.addTo(out, this.share);
    this.countBlock();
  }

  /** A block's first pass has the most other work, so the model runs in the last, for the blocks that follow. */
  private readonly countBlock = untaped(this.context, () => {
    if (!this.context.clock.ends) return;
    this.count.blocks = (this.count.blocks + 1) % this.blocksPerFrame;
    if (this.count.blocks === 0) this.askModel();
  });

  private readonly askModel = routine(this.context, () => {
    const { kernels } = this.context;
    const { model, fine, heard, usual, knots } = this;
    const { mid, side } = model.predictions.newest;
    this.longStft.analyse();
    model.follow(this.longStft.frames);
    powersOf.run(kernels, fine, mid.all, side.all, model.share.all, this.blocksPerFrame);
    kernels.pool(heard.speech, fine.speech, knots);
    kernels.pool(heard.rest, fine.rest, knots);
    kernels.pool(heard.side, fine.side, knots);
    blend.run(kernels, usual.rest, heard.rest, usual.rest, KEPT_USUAL);
    blend.run(kernels, usual.side, heard.side, usual.side, KEPT_USUAL);
  });

  private createPowers({ bins }: Grid): Fields<keyof Powers> {
    return fieldsOf(this.context.memory.floats(3 * bins), ['speech', 'rest', 'side']);
  }
}
