import { type Channels, createChannels } from '../../blocks/context.ts';
import { DelayLine } from '../../blocks/delay-line.ts';
import { FoldDown } from '../../blocks/fold-down.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { USUAL_FOLD_GAIN } from '../../fold-levels.ts';
import { formula } from '../../formulas/formula.ts';
import { SPEAKER } from '../../layouts.ts';
import { parameterIndex } from '../../settings/parameters.ts';
import { CentreCut } from './centre-cut.ts';

const EXACT = parameterIndex('exact-downmix');

const levelled = formula(
  (centre: number, foldGain: number, exactness: number) => centre * (1 + exactness * (USUAL_FOLD_GAIN / foldGain - 1)),
);

/**
 * Keeps the fold-down exact. Once the other speakers are done, L and R become the input less the fold-down of those
 * speakers, sample by sample, so that nothing a method does can spoil it.
 */
export class Fronts extends Part {
  /** What the fold-down must return: the aligned input. A method adds any deliberate change to it. */
  readonly target = createChannels(2, this.context.blockFrames);

  /** The share of C that is left to the steered methods. It falls to 0 as the classic centre fades in. */
  readonly centre = this.context.memory.keep({ steeredShare: 1 });
  readonly centreCut = new CentreCut(this.context);

  private readonly exactness = new Ramp(this.context);
  private readonly foldDown = new FoldDown(this.context);
  private readonly lines = this.target.map(() => new DelayLine(this.context, this.context.latencyFrames));

  /** False while the fold-down is exact. The methods' own L and R are then replaced, so they needn't be made. */
  get leftToMethods(): boolean {
    return !this.exactness.staysAt(1);
  }

  begin(source: Channels): void {
    this.exactness.moveTo(this.context.controls.values[EXACT]);
    this.foldDown.follow();
    this.centreCut.follow();
    for (let side = 0; side < 2; side++) this.lines[side].align(this.target[side], source[side]);
  }

  finish(speakers: Channels): void {
    if (this.exactness.staysAt(0)) return;
    this.levelCentre(speakers[SPEAKER.C]);
    for (let side = 0; side < 2; side++) {
      this.foldDown.into(this.target[side], speakers, side, -1);
      this.exactness.blendInto(speakers[side], this.target[side]);
    }
  }

  /** Once nothing else adds to the speakers. */
  cutCentre(speakers: Channels): void {
    if (!this.centreCut.recursive) return;
    const { decodes } = this.context.routing.matrix;
    this.centreCut.process(speakers, decodes ? USUAL_FOLD_GAIN : this.foldDown.gains[SPEAKER.C].now);
  }

  /**
   * The methods make C for the usual fold-down. At another level, L and R would be left with a part of the dialogue,
   * or with its inverse, so C makes up the difference.
   */
  levelCentre(centre: Float32Array): void {
    const { kernels, routing } = this.context;
    const gain = this.foldDown.gains[SPEAKER.C];
    if (!routing.layout.has[SPEAKER.C] || gain.staysAt(USUAL_FOLD_GAIN)) return;
    levelled.run(kernels, centre, centre, gain.now, this.exactness.now);
  }
}
