import type { Channels } from '../../../blocks/context.ts';
import { Gate } from '../../../blocks/fade.ts';
import { foldDownInBed } from '../../../blocks/fold-down.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { scratch } from '../../../blocks/shared.ts';
import { parentIndex } from '../../../fold-levels.ts';
import { blend } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { SPEAKER } from '../../../layouts.ts';
import { carrierOf } from '../../../lt-rt/encodings.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { PAIRS } from '../pairs.ts';
import { Decorrelator, RING_OUT_MS } from './decorrelator.ts';

const AMOUNT = parameterIndex('diffusion');
const EXACT = parameterIndex('exact-downmix');

/**
 * The direct sound that is left at 100 %. An exact fold-down takes the decorrelated sound out of L and R again, so with
 * less than this they would mostly play its inverse.
 */
const LEAST_DIRECT = 0.4;
const WIDEST_ANGLE = Math.acos(LEAST_DIRECT);

const diffused = formula((speaker: number, direct: number, decorrelated: number) => speaker * direct + decorrelated);

const parentAfter = formula(
  (parent: number, speaker: number, direct: number, decorrelated: number, foldGain: number, exactness: number) =>
    parent - exactness * foldGain * (speaker * (direct - 1) + decorrelated),
);

/**
 * To re-encode exactly, L and R would have to play a decoded surround's decorrelated part. So those surrounds are
 * diffused only without `exact-downmix`.
 */
const decodedSurround = formula((speaker: number, direct: number, decorrelated: number, exactness: number) =>
  blend(diffused(speaker, direct, decorrelated), speaker, exactness),
);

/** Makes the speakers around and above less alike: each trades its direct sound for decorrelated sound, at equal power. */
export class Diffusion extends Part {
  private readonly gate = new Gate(this.context, RING_OUT_MS);
  private readonly direct = new Ramp(this.context);
  private readonly sent = new Ramp(this.context);
  private readonly exactness = new Ramp(this.context);
  private readonly foldDown = foldDownInBed(this.context);
  private readonly decorrelators = PAIRS.map(({ left, right }) =>
    [left, right].map((speakerIndex) => new Decorrelator(this.gate.inside, speakerIndex)),
  );
  private readonly input = scratch(this.context, 'diffused');
  private readonly follower = new Follower(this.context, [AMOUNT], () => {
    const angle = this.context.controls.fraction(AMOUNT) * WIDEST_ANGLE;
    this.direct.moveTo(Math.cos(angle));
    this.sent.moveTo(Math.sin(angle));
    this.gate.expect(this.wanted);
  });

  private get wanted(): boolean {
    return this.sent.to > 0 || this.gate.staysOpenFor(AMOUNT);
  }

  /**
   * A bed's own speakers are left alone. After a stereo method, `Fronts` restores the fold-down; for a bed and the
   * decoder, this does so in the parents.
   */
  process(speakers: Channels): void {
    const { controls, routing } = this.context;
    this.follower.follow();
    this.exactness.moveTo(controls.values[EXACT]);
    if (routing.fromBed) this.foldDown?.follow();
    if (!this.gate.follow(this.wanted)) return;
    for (let i = 0; i < PAIRS.length; i++) {
      if (routing.layout.has[PAIRS[i].left] && !routing.source.has[PAIRS[i].left]) this.diffusePair(speakers, i);
    }
  }

  private diffusePair(speakers: Channels, pair: number): void {
    const { kernels, routing } = this.context;
    const { direct, exactness, input } = this;
    const { source, layout, fromBed } = routing;
    const { decodes } = routing.matrix;
    const { left } = PAIRS[pair];
    for (let side = 0; side < 2; side++) {
      const speaker = speakers[left + side];
      this.sent.scale(input, speaker);
      const decorrelated = this.decorrelators[pair][side].decorrelate(input);
      if (decodes && left === SPEAKER.Ls) {
        decodedSurround.run(kernels, speaker, speaker, direct.now, decorrelated, exactness.now);
        continue;
      }
      if (fromBed || decodes) {
        const parent = speakers[(fromBed ? parentIndex(left, source, layout) : carrierOf(left, layout)) + side];
        const foldGain = fromBed && this.foldDown ? this.foldDown.gains[left].now : 1;
        parentAfter.run(kernels, parent, parent, speaker, direct.now, decorrelated, foldGain, exactness.now);
      }
      diffused.run(kernels, speaker, speaker, direct.now, decorrelated);
    }
  }
}
