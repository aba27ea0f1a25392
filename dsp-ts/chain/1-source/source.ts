import { type Channels, type Context, createChannels } from '../../blocks/context.ts';
import { type Layout, MONO, SEAT, SOURCE_SEATS } from '../../layouts.ts';

/** Picks the source's channels from the input bus. Mono becomes L = R, at equal power. */
export class Source {
  /** By seat. */
  readonly channels: Channels;

  /** `from` and `to` are the ends of a fade. */
  readonly read: (source: Layout, from: number, to: number) => void;

  constructor(
    private readonly context: Context,
    private readonly inputs: Channels,
  ) {
    this.channels = createChannels(SOURCE_SEATS, context.blockFrames);
    this.read = (source: Layout, from: number, to: number) => this.pick(source, from, to);
  }

  private pick(source: Layout, from: number, to: number): void {
    const { kernels, routing } = this.context;
    const { input } = routing;
    const { channels, inputs } = this;
    if (source === MONO) {
      kernels.ramp(channels[SEAT.L], inputs[0], from * Math.SQRT1_2, to * Math.SQRT1_2);
      kernels.copy(channels[SEAT.R], 0, channels[SEAT.L], 0, this.context.blockFrames);
      return;
    }
    for (let i = 0; i < source.seats.length; i++) {
      kernels.ramp(channels[source.seats[i]], inputs[input.seats.indexOf(source.seats[i])], from, to);
    }
    if (!routing.fromBed || source.has[SEAT.Lrs] || !input.has[SEAT.Lrs]) return;
    // Hosts disagree on whether the surrounds of 5.1 go to the sides or the rears of a 7.1 bus, so both count.
    for (let side = 0; side < 2; side++) {
      kernels.addRamp(channels[SEAT.Ls + side], inputs[input.seats.indexOf(SEAT.Lrs + side)], from, to);
    }
  }
}
