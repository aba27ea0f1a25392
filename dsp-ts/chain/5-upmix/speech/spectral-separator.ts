import type { Channels } from '../../../blocks/context.ts';
import { FRAMES_PER_BLOCK, OverlapAdd } from '../../../blocks/overlap-add.ts';
import { Part } from '../../../blocks/part.ts';
import { type Frame, Stft } from '../../../blocks/stft.ts';
import { assign, blend } from '../../../formulas/arithmetic.ts';
import { added, type Complex, scaled, subtracted } from '../../../formulas/complex.ts';
import { formula } from '../../../formulas/formula.ts';
import { BINS, createSpectrumViews } from '../../../network/bands.ts';
import { SpeechModel } from '../../../speech/model.ts';
import type { Separator, SpeechPart } from './separator.ts';

/** The gain that the last block had, and the new one. */
type Gliding = readonly number[];

const weighted = formula((value: Complex, gain: Gliding, way: number) => scaled(value, blend(gain[0], gain[1], way)));

const withoutMusic = formula(
  (voice: Complex, bySide: Complex, ofSide: Gliding, byEarlier: Complex, ofEarlier: Gliding, way: number) =>
    subtracted(voice, added(weighted(bySide, ofSide, way), weighted(byEarlier, ofEarlier, way))),
);

/** For `studio`: weighs the bins of the frames that the model heard. A frame between two of those gets the mean gains. */
export class SpectralSeparator extends Part implements Separator {
  readonly model = new SpeechModel(this.context, FRAMES_PER_BLOCK);
  readonly share = this.model.share.all;

  private readonly stft = new Stft(this.context, FRAMES_PER_BLOCK);
  private readonly overlapAdd = new OverlapAdd(this.context);
  private readonly overlap = this.overlapAdd.createOverlap();
  private readonly partOverlapAdd = new OverlapAdd(this.context);
  private readonly partOverlap = this.partOverlapAdd.createOverlap();
  private readonly voice = createSpectrumViews(this.context);
  private readonly shares = [this.share.slice(), this.share];
  private readonly ofSide = [new Float32Array(BINS), this.model.perBin.ofSide];
  private readonly ofEarlier = [new Float32Array(BINS), this.model.perBin.ofEarlier];
  private readonly gliding = [this.shares, this.ofSide, this.ofEarlier];

  listen(pair: Channels, frames: readonly Frame[] | undefined): void {
    const { stft, gliding } = this;
    stft.write(pair);
    if (!frames) stft.analyse();
    for (let i = 0; i < gliding.length; i++) assign.run(this.context.kernels, gliding[i][0], gliding[i][1]);
    this.model.follow(frames ?? stft.frames);
  }

  play(out: Float32Array, part?: SpeechPart): void {
    const { kernels } = this.context;
    const { voice, ofSide, ofEarlier } = this;
    for (let i = 0; i < FRAMES_PER_BLOCK; i++) {
      const { mid, bySide, byEarlier } = this.model.predictions.frames[i];
      const way = (i + 1) / FRAMES_PER_BLOCK;
      weighted.run(kernels, voice.all, mid.all, this.shares, way);
      withoutMusic.run(kernels, voice.heard, voice.heard, bySide, ofSide, byEarlier, ofEarlier, way);
      this.overlapAdd.take(out, i, voice.all, this.overlap);
      if (!part) continue;
      scaled.run(kernels, voice.all, voice.all, part.shares);
      this.partOverlapAdd.take(part.out, i, voice.all, this.partOverlap);
    }
  }
}
