import type { Grid } from '../../filters/grid.ts';
import type { Kernels } from '../../kernels/index.ts';

export type Bank = 'A' | 'B';

/** The bands' centres are `firstHz` and those above it, `widthOctaves` apart. */
export class BandPlan {
  firstHz = 502;
  widthOctaves = Math.log2(1.3);
  count = 12;

  /** Band k lies between edges k and k + 1. */
  edgeHz(edge: number): number {
    return this.firstHz * 2 ** ((edge - 0.5) * this.widthOctaves);
  }
}

/**
 * Two banks that cut alternate bands, A starting with the lowest. They add up to 1, and both are ½ outside the bands.
 * Speakers on opposite banks carry different spectra, so they spread a sound without delay or reverberation.
 */
export class AbBanks {
  readonly plan = new BandPlan();
  private readonly octaves: Float32Array;
  /** Per bin: 1 at the centres that A cuts, and −1 at those that B cuts. */
  private readonly wave: Float32Array;

  constructor(
    private readonly kernels: Kernels,
    private readonly grid: Grid,
  ) {
    this.octaves = grid.hz.map((frequencyHz) => Math.log2(Math.max(frequencyHz, 1)));
    this.wave = grid.create();
    this.followPlan();
  }

  followPlan(): void {
    const { kernels, plan, wave } = this;
    const radiansPerOctave = Math.PI / plan.widthOctaves;
    kernels.scale(wave, this.octaves, radiansPerOctave, -radiansPerOctave * Math.log2(plan.firstHz));
    kernels.cosine(wave, wave);
  }

  /** A's gains, given the gain at the bottom of each band's cut. B is 1 − A. */
  gainsOfA(out: Float32Array, cuts: Float32Array): void {
    const { kernels, grid, plan } = this;
    out.fill(0);
    for (let band = 0; band < plan.count; band++) {
      out.fill(cuts[band] - 0.5, grid.binFrom(plan.edgeHz(band)), grid.binFrom(plan.edgeHz(band + 1)));
    }
    kernels.multiply(out, out, this.wave);
    kernels.scale(out, out, 1, 0.5);
  }
}
