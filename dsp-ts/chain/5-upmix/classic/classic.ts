import { type Channels, type Context, createChannels, resetAll } from '../../../blocks/context.ts';
import { DelayLine } from '../../../blocks/delay-line.ts';
import { Gate } from '../../../blocks/fade.ts';
import type { History } from '../../../filters/convolution.ts';
import type { Fir } from '../../../filters/fir.ts';
import type { FirDesigner } from '../../../filters/fir-designer.ts';
import { WeightedBand } from './weighted-band.ts';

/** Five bands, a little under two octaves each. The lowest edge is about as low as a filter of 5 ms can place one. */
export const CLASSIC_CROSSOVERS_HZ = [250, 800, 2500, 7000];

const CROSSOVER_ORDER = 8;

/** The adaptive centre, in bands that add up to the input. With no crossovers it is broadband. */
export class Classic {
  readonly gate: Gate;
  private readonly lines: readonly DelayLine[];
  private readonly histories: readonly History[];
  /** One for each band but the highest, which is what they leave. */
  private readonly firs: readonly Fir[];
  private readonly bands: readonly WeightedBand[];
  private readonly band: Channels;
  private readonly rest: Channels;

  constructor(
    private readonly context: Context,
    designer: FirDesigner,
    crossoversHz: readonly number[],
  ) {
    const { grid } = designer;
    this.gate = new Gate(context, 0);
    this.band = createChannels(2, context.blockFrames);
    this.rest = createChannels(2, context.blockFrames);
    this.lines = this.rest.map(() => new DelayLine(context, context.latencyFrames));
    this.histories = crossoversHz.length > 0 ? this.rest.map(() => designer.createHistory(context)) : [];
    this.firs = crossoversHz.map((upperHz, i) => {
      const gains = grid.lowPass(grid.create(), upperHz, CROSSOVER_ORDER);
      if (i > 0)
        context.kernels.subtract(gains, gains, grid.lowPass(grid.create(), crossoversHz[i - 1], CROSSOVER_ORDER));
      const fir = designer.createFir(context);
      fir.load(designer.tapsFor(gains));
      return fir;
    });
    this.bands = Array.from({ length: crossoversHz.length + 1 }, () => new WeightedBand(context));
  }

  reset(): void {
    this.gate.reset();
  }

  /** Adds to C, and takes from L and R. Another method must put the input there. False while it rests. */
  process(speakers: Channels, source: Channels, on: boolean): boolean {
    const { gate, firs, histories, band, rest } = this;
    if (!gate.follow(on)) return false;
    this.context.clock.stir();
    if (gate.opens) {
      resetAll(this.lines);
      resetAll(histories);
      resetAll(this.bands);
    }
    for (let side = 0; side < 2; side++) {
      gate.fade.scale(rest[side], source[side]);
      if (firs.length > 0) histories[side].write(rest[side]);
      this.lines[side].align(rest[side], rest[side]);
    }
    for (let i = 0; i < firs.length; i++) {
      for (let side = 0; side < 2; side++) {
        firs[i].filter(band[side], histories[side]);
        this.context.kernels.subtract(rest[side], rest[side], band[side]);
      }
      this.bands[i].play(speakers, band);
    }
    this.bands[firs.length].play(speakers, rest);
    return true;
  }
}
