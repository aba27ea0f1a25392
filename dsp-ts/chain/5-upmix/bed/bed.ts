import { type Channels, type Context, createChannels, resetAll } from '../../../blocks/context.ts';
import { DelayLine } from '../../../blocks/delay-line.ts';
import type { FirDesigner } from '../../../filters/fir-designer.ts';
import { SEAT, SOURCE_SEATS } from '../../../layouts.ts';
import { PAIRS } from '../pairs.ts';
import type { BankFilters } from '../spread/bank-filters.ts';
import { Offshoot } from './offshoot.ts';

/** Passes a surround mix on, and grows the speakers that it lacks out of those that it has. */
export class Bed {
  private readonly lines: readonly DelayLine[];
  private readonly aligned: Channels;
  private readonly offshoots: readonly Offshoot[];
  private readonly sides: Channels;

  constructor(
    private readonly context: Context,
    private readonly designer: FirDesigner,
    private readonly banks: BankFilters,
  ) {
    this.aligned = createChannels(SOURCE_SEATS, context.blockFrames);
    this.lines = this.aligned.map(() => new DelayLine(context, context.latencyFrames));
    this.offshoots = PAIRS.filter(({ left }) => left !== SEAT.Ls).map(
      (pair) => new Offshoot(context, designer, banks, pair),
    );
    this.sides = createChannels(2, context.blockFrames);
  }

  reset(): void {
    this.banks.reset();
    resetAll(this.lines);
    resetAll(this.offshoots);
  }

  process(speakers: Channels, source: Channels): void {
    this.context.clock.stir();
    const { source: bed, room } = this.context.routing;
    for (let i = 0; i < bed.seats.length; i++) {
      const seat = bed.seats[i];
      this.lines[seat].align(this.aligned[seat], source[seat]);
      speakers[seat].set(this.aligned[seat]);
    }
    if (room === bed) return;
    if (this.banks.dynamic) this.sumSides(source);
    this.banks.follow(this.sides[0], this.sides[1], this.designer.grid.ones, false);
    for (let i = 0; i < this.offshoots.length; i++) {
      const { left } = this.offshoots[i].pair;
      if (room.has[left] && !bed.has[left]) this.offshoots[i].play(speakers, source, this.aligned);
    }
  }

  /** What the dynamics listen to. */
  private sumSides(source: Channels): void {
    const { kernels, routing } = this.context;
    for (let side = 0; side < 2; side++) {
      const sum = this.sides[side];
      kernels.add(sum, source[SEAT.L + side], source[SEAT.Ls + side]);
      if (routing.source.has[SEAT.Lrs]) kernels.add(sum, sum, source[SEAT.Lrs + side]);
    }
  }
}
