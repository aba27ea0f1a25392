import type { Channels } from '../../../blocks/context.ts';
import { DelayLine } from '../../../blocks/delay-line.ts';
import type { Ramp } from '../../../blocks/ramp.ts';
import { bandPassGain } from '../../../filters/band-pass.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { minus } from '../../../formulas/arithmetic.ts';

/** Filters the new block of one side, 0 or 1, into an array for each filter. `past` ends with that block. */
type Bank = (outs: Channels, side: number, block: Float32Array, past: Float32Array) => void;

function plainBank(context: DesignerContext, filters: Channels): Bank {
  const histories = [0, 1].map(() => context.designer.createHistory(context));
  const firs = filters.map((taps) => {
    const fir = context.designer.createFir(context, true);
    fir.load(taps);
    return fir;
  });
  return (outs, side, block) => {
    histories[side].write(block);
    for (let i = 0; i < firs.length; i++) firs[i].filter(outs[i], histories[side]);
  };
}

/** For an even number of filters with linear phase, tap by tap. Two at a time share their sums, at half the cost. */
function symmetricBank(context: DesignerContext, filters: Channels): Bank {
  const { kernels, clock, latencyFrames } = context;
  // The kernel counts the middle tap twice.
  const halves = filters.map((taps) => taps.slice(latencyFrames).fill(taps[latencyFrames] / 2, 0, 1));
  return (outs, _side, _block, past) => {
    for (let i = 0; i < halves.length; i += 2) {
      kernels.convolveSymmetric(outs[i], outs[i + 1], past, halves[i], halves[i + 1], clock.tiles);
    }
  };
}

/** Parts L and R into bands that add up to them, as late as the chain's other paths. */
export class Crossover {
  /** A pair of channels for each. They hold all of the block that has arrived, and not just the frames of this pass. */
  readonly bands: readonly Channels[];

  private readonly faded: Float32Array;
  private readonly lines: readonly DelayLine[];
  /** For each side: every band but the highest, which is what they leave. */
  private readonly lowerBands: readonly Channels[];
  private readonly bank: Bank | undefined;

  constructor(
    private readonly context: DesignerContext,
    crossoversHz: readonly number[],
  ) {
    const { kernels, designer, memory, blockFrames, latencyFrames, wholeBlocks } = context;
    const gains = designer.grid.create();
    const symmetric = !wholeBlocks && latencyFrames > 0;
    const filters = crossoversHz.map((upperHz, i) => {
      bandPassGain.run(kernels, gains, designer.grid.hz, i > 0 ? crossoversHz[i - 1] : 0, upperHz);
      return designer.tapsFor(gains).slice();
    });
    this.bands = [0, ...crossoversHz].map(() => [memory.floats(blockFrames), memory.floats(blockFrames)]);
    this.faded = new Float32Array(blockFrames);
    this.lines = [0, 1].map(() => new DelayLine(context, symmetric ? 2 * latencyFrames : latencyFrames));
    this.lowerBands = [0, 1].map((side) => this.bands.slice(0, -1).map((pair) => pair[side]));
    this.bank = filters.length > 0 ? (symmetric ? symmetricBank : plainBank)(context, filters) : undefined;
  }

  split(source: Channels, fade: Ramp): void {
    const { bands, faded, lines } = this;
    for (let side = 0; side < 2; side++) {
      const lower = this.lowerBands[side];
      const highest = bands[lower.length][side];
      fade.scale(faded, source[side]);
      lines[side].align(highest, faded);
      this.bank?.(lower, side, faded, lines[side].signal);
      for (let i = 0; i < lower.length; i++) minus.run(this.context.kernels, highest, highest, lower[i]);
    }
  }
}
