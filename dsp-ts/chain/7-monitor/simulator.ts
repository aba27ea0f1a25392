import { type Channels, type Context, createChannels, framesOf, resetAll } from '../../blocks/context.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { directConvolution, type History } from '../../filters/convolution.ts';
import { SEAT } from '../../layouts.ts';
import type { Bearing } from './head.ts';
import { designPairFilters, PAIR_FILTER_MS, type PairFilters } from './pair-filters.ts';

/** The left seat of each pair, whose right seat is the next one, and where it stands in a room with rears. */
const BEARINGS: readonly (readonly [number, Bearing])[] = [
  [SEAT.L, 'front'],
  [SEAT.Lw, 'wide'],
  [SEAT.Ls, 'side'],
  [SEAT.Lrs, 'rear'],
  [SEAT.Ltf, 'topFront'],
  [SEAT.Ltm, 'topMiddle'],
  [SEAT.Ltr, 'topRear'],
];

const SUM = 0;
const DIFFERENCE = 1;

interface SimulatedPair {
  readonly seat: number;
  readonly bearing: Bearing;
  /** Of half its sum, and of half its difference. */
  readonly histories: readonly History[];
}

/** Plays the room's speakers on L and R through a dummy head: for headphones, or for two speakers at ±30°. */
export class Simulator {
  private readonly filters: Record<Bearing, PairFilters>;
  private readonly pairs: readonly SimulatedPair[];
  private readonly centreHistory: History;
  private readonly lfeGain: Ramp;
  private readonly buses: Channels;
  private readonly work: Float32Array;

  constructor(private readonly context: Context) {
    const tapCount = framesOf(context, PAIR_FILTER_MS);
    const convolution = directConvolution(context, tapCount);
    this.filters = designPairFilters(context, convolution, tapCount);
    this.pairs = BEARINGS.map(([seat, bearing]) => ({
      seat,
      bearing,
      histories: [convolution.createHistory(context), convolution.createHistory(context)],
    }));
    this.centreHistory = convolution.createHistory(context);
    this.lfeGain = new Ramp(context);
    this.buses = createChannels(2, context.blockFrames);
    this.work = new Float32Array(context.blockFrames);
  }

  reset(): void {
    for (let i = 0; i < this.pairs.length; i++) resetAll(this.pairs[i].histories);
    this.centreHistory.reset();
    this.lfeGain.reset();
  }

  process(speakers: Channels, lfePlaybackGain: number): void {
    const { kernels, routing } = this.context;
    const { has } = routing.room;
    const { buses } = this;
    buses[SUM].fill(0);
    buses[DIFFERENCE].fill(0);
    for (let i = 0; i < this.pairs.length; i++) if (has[this.pairs[i].seat]) this.playPair(speakers, this.pairs[i]);
    if (has[SEAT.C]) this.playCentre(speakers[SEAT.C]);
    this.lfeGain.moveTo(lfePlaybackGain * (routing.simulation === 'binaural' ? Math.SQRT1_2 : 0.5));
    if (has[SEAT.LFE]) this.lfeGain.addTo(buses[SUM], speakers[SEAT.LFE]);
    kernels.add(speakers[SEAT.L], buses[SUM], buses[DIFFERENCE]);
    kernels.subtract(speakers[SEAT.R], buses[SUM], buses[DIFFERENCE]);
  }

  private playPair(speakers: Channels, pair: SimulatedPair): void {
    const { kernels, routing } = this.context;
    const { work } = this;
    const filters = this.filters[pair.seat === SEAT.Ls && !routing.room.has[SEAT.Lrs] ? 'surround' : pair.bearing];
    const real = routing.simulation === 'virtual' && pair.seat === SEAT.L;
    for (let bus = SUM; bus <= DIFFERENCE; bus++) {
      kernels.mix(work, speakers[pair.seat], 0.5, speakers[pair.seat + 1], bus === SUM ? 0.5 : -0.5);
      if (!real)
        this.filterWork(
          pair.histories[bus],
          routing.simulation === 'virtual' ? filters.virtual[bus] : filters.binaural[bus],
        );
      kernels.add(this.buses[bus], this.buses[bus], work);
    }
  }

  /** On two speakers it is a plain phantom, which keeps dialogue uncoloured from any seat. */
  private playCentre(centre: Float32Array): void {
    const { kernels, routing } = this.context;
    const binaural = routing.simulation === 'binaural';
    kernels.scale(this.work, centre, binaural ? 0.5 : Math.SQRT1_2, 0);
    if (binaural) this.filterWork(this.centreHistory, this.filters.centre.binaural[SUM]);
    kernels.add(this.buses[SUM], this.buses[SUM], this.work);
  }

  private filterWork(history: History, response: Channels): void {
    history.write(this.work);
    history.convolve(this.work, response);
  }
}
