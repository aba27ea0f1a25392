import type { Grid } from '../../filters/grid.ts';
import { assign } from '../../formulas/arithmetic.ts';
import { formula, type Operand } from '../../formulas/formula.ts';
import type { Kernels } from '../../kernels/index.ts';

export type Bank = 'A' | 'B';

/** The patent's bands. */
const USUAL_PLAN = { firstHz: 502, widthOctaves: Math.log2(1.3), count: 12 };

/** 1 at the centres that A cuts, and −1 at those that B cuts. */
const waveAt = formula((frequencyHz: number, firstHz: number, widthOctaves: number) =>
  Math.cos((Math.PI * Math.log2(Math.max(frequencyHz, 1) / firstHz)) / widthOctaves),
);

const bankA = formula((cut: number, wave: number) => 0.5 + (cut - 0.5) * wave);

/**
 * Two banks that cut alternate bands, A starting with the lowest. They add up to 1, and both are ½ outside the bands.
 * Speakers on opposite banks carry different spectra, so they spread a sound without delay or reverberation.
 * BE2021/5604 has overlapping equaliser cuts, for 5.1.4 only. Here they are one cosine in log frequency.
 */
export class AbBanks {
  readonly plan = USUAL_PLAN;
  /** Band k lies between edges k and k + 1. */
  readonly edgesHz: Float64Array;

  private readonly edgeBins: Int32Array;
  /** Per bin. */
  private readonly wave: Float32Array;
  private readonly cuts: Float32Array;

  constructor(
    private readonly kernels: Kernels,
    private readonly grid: Grid,
    mostBands = USUAL_PLAN.count,
  ) {
    this.edgesHz = new Float64Array(mostBands + 1);
    this.edgeBins = new Int32Array(mostBands + 1);
    this.wave = grid.create();
    this.cuts = grid.create();
    this.place(USUAL_PLAN.firstHz, USUAL_PLAN.widthOctaves, USUAL_PLAN.count);
    this.drawWave(USUAL_PLAN.firstHz, USUAL_PLAN.widthOctaves);
  }

  /** The bands' centres are `firstHz` and those above it, `widthOctaves` apart. `drawWave` must follow. */
  place(firstHz: number, widthOctaves: number, count: number): void {
    const { edgesHz, edgeBins } = this;
    for (let edge = 0; edge <= count; edge++) {
      edgesHz[edge] = firstHz * 2 ** ((edge - 0.5) * widthOctaves);
      edgeBins[edge] = this.grid.binFrom(edgesHz[edge]);
    }
    edgeBins.fill(edgeBins[count], count);
  }

  drawWave(firstHz: Operand, widthOctaves: Operand): void {
    assign.run(this.kernels, this.cuts, 0.5);
    waveAt.run(this.kernels, this.wave, this.grid.hz, firstHz, widthOctaves);
  }

  /** A's gains, given the gain at the bottom of each band's cut, for the most bands. B is 1 − A. */
  gainsOfA(out: Float32Array, cuts: Float32Array): void {
    this.kernels.staircase(this.cuts, cuts, this.edgeBins);
    bankA.run(this.kernels, out, this.cuts, this.wave);
  }
}
