import { type Channels, type Context, createChannels, resetAll } from '../blocks/context.ts';
import { DelayLine } from '../blocks/delay-line.ts';
import { foldInto } from '../blocks/fold-down.ts';
import { parentSeat } from '../chain/5-upmix/bed/offshoot.ts';
import { PAIRS } from '../chain/5-upmix/pairs.ts';
import { MONO, SEAT, SOURCE_SEATS } from '../layouts.ts';
import { FRAME } from './frame.ts';
import type { Tally } from './tally.ts';

/** Measures how far the speakers, folded down, are from the source. The LFE plays no part. */
export class FoldDownCheck {
  private readonly lines: readonly DelayLine[];
  /** By seat: the source, as late as the speakers are, and then the error. */
  private readonly errors: Channels;

  constructor(
    private readonly context: Context,
    private readonly tally: Tally,
  ) {
    this.errors = createChannels(SOURCE_SEATS, context.blockFrames);
    this.lines = this.errors.map(() => new DelayLine(context, context.latencyFrames));
  }

  reset(): void {
    resetAll(this.lines);
  }

  takeSource(source: Channels): void {
    const { seats } = this.context.routing.pairedSource;
    for (let i = 0; i < seats.length; i++) this.lines[seats[i]].align(this.errors[seats[i]], source[seats[i]]);
  }

  /** The mono layout has no fold-down. */
  takeSpeakers(speakers: Channels): void {
    const { kernels, routing } = this.context;
    const { errors } = this;
    if (routing.room === MONO) return;
    this.count(FRAME.sourcePower);
    const { seats } = routing.pairedSource;
    for (let i = 0; i < seats.length; i++) kernels.subtract(errors[seats[i]], speakers[seats[i]], errors[seats[i]]);
    if (routing.fromBed) this.foldIntoParents(speakers);
    else
      for (let side = 0; side < 2; side++)
        foldInto(this.context.kernels, errors[side], speakers, this.context.routing.room, side, 1);
    if (routing.source === MONO) {
      // Mono returns as the sum, so what the sides differ by is no error.
      kernels.mix(errors[SEAT.L], errors[SEAT.L], 0.5, errors[SEAT.R], 0.5);
      errors[SEAT.R].set(errors[SEAT.L]);
    }
    this.count(FRAME.foldDownError);
  }

  private foldIntoParents(speakers: Channels): void {
    const { kernels, routing } = this.context;
    const { source, room } = routing;
    for (let i = 0; i < PAIRS.length; i++) {
      const { left } = PAIRS[i];
      if (!room.has[left] || source.has[left]) continue;
      for (let side = 0; side < 2; side++) {
        const error = this.errors[parentSeat(left, source, room) + side];
        kernels.mix(error, error, 1, speakers[left + side], Math.SQRT1_2);
      }
    }
  }

  private count(place: number): void {
    const { seats } = this.context.routing.pairedSource;
    for (let i = 0; i < seats.length; i++) {
      if (seats[i] !== SEAT.LFE) this.tally.addProduct(place, this.errors[seats[i]], this.errors[seats[i]]);
    }
  }
}
