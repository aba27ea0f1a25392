import { piecesOf } from '../../../blocks/cells.ts';
import type { Channels, Context } from '../../../blocks/context.ts';
import { CellFollower } from '../../../blocks/follower.ts';
import type { Stft } from '../../../blocks/stft.ts';
import { clamp, gainFromDb, powerDb } from '../../../blocks/units.ts';
import { type Complex, powerOf } from '../../../formulas/complex.ts';
import { formula, sum } from '../../../formulas/formula.ts';
import { leaked } from '../../../formulas/leak.ts';
import { parameterIndex } from '../../../settings/parameters.ts';

const THRESHOLD = parameterIndex('spread-threshold');
const RANGE = parameterIndex('spread-range');

/** Decibels of effect for each decibel above the threshold. The patent gives neither this nor the times. */
const SLOPE = 0.5;
const ATTACK_MS = 10;
const RELEASE_MS = 150;

/** On this scale, the bins of a full-scale sine on both sides add up to 1. */
const bandPower = sum(
  ({ left, right }: { left: Complex; right: Complex }, blockFrames: number) =>
    (powerOf(left) + powerOf(right)) / blockFrames ** 2,
);

const followed = formula((formerDb: number, power: number, thresholdDb: number, rangeDb: number, blockMs: number) => {
  const wantedDb = clamp(SLOPE * (powerDb(power) - thresholdDb), 0, rangeDb);
  const kept = Math.exp(-blockMs / (wantedDb > formerDb ? ATTACK_MS : RELEASE_MS));
  const cutDb = Math.min(wantedDb + leaked(formerDb - wantedDb, kept), rangeDb);
  return { cutDb, gain: gainFromDb(-cutDb) };
});

/** Follows the level of bands of the input, and gives each a gain that falls as it grows loud. */
export class Dynamics {
  /** Each has an element for each band. */
  readonly state: { readonly cutDb: Float32Array; readonly gain: Float32Array };

  private readonly powers: Float32Array;
  private readonly powerCells: Channels;
  /** The bins of each band. */
  private readonly spans: readonly Int32Array[];
  private readonly limits: CellFollower;
  private count = 0;

  constructor(
    private readonly context: Context,
    private readonly stft: Stft,
    mostBands: number,
  ) {
    this.state = { cutDb: context.memory.floats(mostBands), gain: new Float32Array(mostBands) };
    this.powers = new Float32Array(mostBands);
    this.powerCells = piecesOf(this.powers);
    this.spans = this.powerCells.map(() => new Int32Array(2));
    this.limits = new CellFollower(context, [THRESHOLD, RANGE]);
  }

  /** Band k lies between edges k and k + 1. One that is narrower than a bin takes the next bin. */
  place(edgesHz: ArrayLike<number>, count: number): void {
    const { grid } = this.context;
    for (let band = count; band < this.count; band++) this.spans[band].fill(0);
    this.count = count;
    this.powers.fill(0);
    for (let band = 0; band < count; band++) {
      this.spans[band][0] = grid.binFrom(edgesHz[band]);
      this.spans[band][1] = grid.binFrom(Math.max(edgesHz[band + 1], edgesHz[band] + grid.spacingHz));
    }
  }

  /** Once in a block, after the analysis. While the bands `move`, so may their count, and a tape must serve any. */
  follow(move = false): void {
    const { kernels, blockFrames, sampleRateHz } = this.context;
    const { state, powers, powerCells, spans, limits } = this;
    const frame = this.stft.frames[0];
    const count = move ? spans.length : this.count;
    for (let i = 0; i < count; i++) bandPower.run(kernels, powerCells[i], frame, blockFrames, spans[i]);
    const blockMs = (1000 * blockFrames) / sampleRateHz;
    limits.follow();
    followed.run(kernels, state, state.cutDb, powers, limits.cells[0], limits.cells[1], blockMs);
  }
}
