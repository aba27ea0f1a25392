import type { Bearing } from '../../bearings.ts';
import type { Context } from '../../blocks/context.ts';
import { Fft } from '../../filters/fft.ts';
import { Grid } from '../../filters/grid.ts';
import { minimumPhase } from '../../filters/minimum-phase.ts';
import { createSpectrum, polar, type Spectrum } from '../../formulas/complex.ts';
import { formula } from '../../formulas/formula.ts';
import { KEMAR, KEMAR_FREQUENCIES_HZ } from './kemar.ts';

const NEPERS_PER_DB = Math.LN10 / 20;

const delayed = formula((logGain: number, radians: number, frequencyHz: number, delayMs: number) =>
  polar(Math.exp(logGain), radians - (2 * Math.PI * frequencyHz * delayMs) / 1000),
);

/** The dummy head's table, as responses at the chain's sample rate. All of it runs before the audio does. */
export class Head {
  readonly grid: Grid;
  readonly transform: Fft;
  /** The table's frequencies, and the last bin, as bins. Those that share a bin with an earlier one are left out. */
  private readonly knots: Int32Array;
  private readonly rows: number[] = [];

  constructor(
    private readonly context: Context,
    frameSize: number,
  ) {
    this.grid = new Grid(context.kernels, context.sampleRateHz, frameSize);
    this.transform = new Fft(context.kernels, frameSize);
    const knots: number[] = [];
    for (const [row, frequencyHz] of [...KEMAR_FREQUENCIES_HZ, Infinity].entries()) {
      const bin = Math.min(Math.round(frequencyHz / this.grid.spacingHz), this.grid.bins - 1);
      if (knots.includes(bin)) continue;
      knots.push(bin);
      this.rows.push(Math.min(row, KEMAR_FREQUENCIES_HZ.length - 1));
    }
    this.knots = Int32Array.from(knots);
  }

  /** The minimum-phase filter with these levels at the table's frequencies, followed by a delay. */
  response(levelsDb: readonly number[], delayMs = 0): Spectrum {
    const { kernels } = this.context;
    const { grid } = this;
    const logGains = grid.create();
    const knotGains = Float32Array.from(this.rows, (row) => levelsDb[row] * NEPERS_PER_DB);
    kernels.interpolate(logGains, knotGains, this.knots);
    const response = createSpectrum(grid.bins);
    delayed.run(kernels, response, logGains, minimumPhase(this.transform, logGains), grid.hz, delayMs);
    return response;
  }

  /** What the far ear hears of a speaker, against the near ear. */
  farAgainstNear(bearing: Bearing): Spectrum {
    const { nearDb, farDb, delayMs } = KEMAR[bearing];
    return this.response(
      farDb.map((levelDb, row) => levelDb - nearDb[row]),
      delayMs,
    );
  }
}
