import { type Context, framesOf } from '../../../blocks/context.ts';
import { DelayLine } from '../../../blocks/delay-line.ts';
import { scratch } from '../../../blocks/shared.ts';
import { AllPass } from '../../../filters/all-pass.ts';

/** The range of the speakers' pre-delays. All are too short to be heard as an echo. */
const WAIT_MS = [2, 12];

/** The range of delays for each Schroeder all-pass. Longer ones, or more feedback, would ring like a room. */
const ALL_PASS_MS = [
  [1.3, 2.6],
  [2.9, 5.3],
  [5.7, 9.1],
];
const FEEDBACK = 0.55;

/** The longest all-pass has fallen by 150 dB. */
export const RING_OUT_MS = 280;

/** The multiples of such steps spread evenly, so no two speakers have like delays throughout. */
const STEPS = [2, 3, 5, 7].map(Math.sqrt);

/**
 * A decorrelation filter: a delay and three all-passes, which differ for each speaker. It spreads a sound over some 20
 * ms, and keeps the level of every frequency.
 */
export class Decorrelator {
  private readonly line: DelayLine;
  private readonly allPasses: AllPass[] = [];

  constructor(context: Context, speakerIndex: number) {
    const [wait, ...delays] = [WAIT_MS, ...ALL_PASS_MS].map(([shortest, longest], i) =>
      framesOf(context, shortest + (longest - shortest) * ((speakerIndex * STEPS[i]) % 1)),
    );
    this.line = new DelayLine(context, wait);
    for (const [i, delay] of delays.entries()) {
      const input = i > 0 ? this.allPasses[i - 1].out : this.line.delayedBy(wait);
      // Where a block comes in several passes, the next all-pass reads the earlier ones' frames again.
      const out = context.wholeBlocks ? scratch(context, `all-pass ${i}`) : new Float32Array(context.blockFrames);
      // Opposite signs keep the low frequencies of neighbours apart, where their delays differ too little.
      this.allPasses.push(
        new AllPass(context, input, Math.max(1, delay), (speakerIndex >> i) & 1 ? FEEDBACK : -FEEDBACK, out),
      );
    }
  }

  /** The result stays valid until the next call of any decorrelator. */
  decorrelate(signal: Float32Array): Float32Array {
    const { allPasses } = this;
    this.line.write(signal);
    for (let i = 0; i < allPasses.length; i++) allPasses[i].filter();
    return allPasses[allPasses.length - 1].out;
  }
}
