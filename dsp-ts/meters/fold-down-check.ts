import type { Channels } from '../blocks/context.ts';
import { DelayLine } from '../blocks/delay-line.ts';
import { FoldDown, foldDownInBed } from '../blocks/fold-down.ts';
import { Part } from '../blocks/part.ts';
import { scratchChannels } from '../blocks/shared.ts';
import { shiftsBed } from '../chain/5-upmix/matrix/bed-shift.ts';
import { PAIRS } from '../chain/5-upmix/pairs.ts';
import { parentIndex } from '../fold-levels.ts';
import { minus } from '../formulas/arithmetic.ts';
import { formula } from '../formulas/formula.ts';
import { MONO, SPEAKER, sourceSpeakerCount } from '../layouts.ts';
import { FRAME } from './frame.ts';
import { ReEncoder } from './re-encoder.ts';
import type { Tally } from './tally.ts';

/** Mono returns as the sum, so what the sides differ by is no error. */
const inMono = formula((errors: readonly number[]): readonly number[] => {
  const shared = (errors[0] + errors[1]) / 2;
  return [shared, shared];
});

/** Measures how far the speakers, folded down, are from the source. The LFE plays no part. */
export class FoldDownCheck extends Part {
  private readonly toStereo = new FoldDown(this.context);
  private readonly toBed = foldDownInBed(this.context);
  private readonly reEncoder = new ReEncoder(this.context);
  private readonly errors = scratchChannels(this.context, 'bus', sourceSpeakerCount(this.context.routing.input));
  private readonly lines = this.errors.map(() => new DelayLine(this.context, this.context.latencyFrames));
  /** By speaker index, like the errors, and as late as the speakers are. */
  private readonly source = this.lines.map((line) => line.delayedBy(this.context.latencyFrames));

  takeSource(source: Channels): void {
    const { indices } = this.context.routing.pairedSource;
    for (let i = 0; i < indices.length; i++) this.lines[indices[i]].write(source[indices[i]]);
  }

  /** The mono layout has no fold-down. */
  takeSpeakers(speakers: Channels, tally: Tally): void {
    const { kernels, routing } = this.context;
    const { source, errors } = this;
    if (routing.layout === MONO) return;
    (routing.fromBed ? this.toBed : this.toStereo)?.follow();
    const { indices } = routing.pairedSource;
    for (let i = 0; i < indices.length; i++)
      minus.run(kernels, errors[indices[i]], speakers[indices[i]], source[indices[i]]);
    if (routing.fromBed) this.foldIntoParents(speakers);
    else if (routing.matrix.decodes) this.reEncoder.addTo(errors, speakers);
    else for (let side = 0; side < 2; side++) this.toStereo.into(errors[side], speakers, side, 1);
    if (routing.source === MONO) inMono.run(kernels, errors, errors);
    // Surrounds that are shifted for the encoder are meant to differ.
    const shifted = shiftsBed(routing, this.context.wholeBlocks);
    for (let i = 0; i < indices.length; i++) {
      if (indices[i] === SPEAKER.LFE || (shifted && indices[i] >= SPEAKER.Ls)) continue;
      tally.addProduct(FRAME.sourcePower, source[indices[i]], source[indices[i]]);
      tally.addProduct(FRAME.foldDownError, errors[indices[i]], errors[indices[i]]);
    }
  }

  private foldIntoParents(speakers: Channels): void {
    const { source, layout } = this.context.routing;
    for (let i = 0; i < PAIRS.length; i++) {
      const { left } = PAIRS[i];
      if (!layout.has[left] || source.has[left]) continue;
      for (let side = 0; side < 2; side++) {
        const error = this.errors[parentIndex(left, source, layout) + side];
        this.toBed?.gains[left].addTo(error, speakers[left + side]);
      }
    }
  }
}
