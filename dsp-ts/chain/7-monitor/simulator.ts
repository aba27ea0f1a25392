import { type Bearing, bearingIn, PLACED_PAIRS, type PlacedPair } from '../../bearings.ts';
import { type Channels, type Context, createChannels, framesOf } from '../../blocks/context.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { directConvolution, type History } from '../../filters/convolution.ts';
import { assign, plus, plusScaled } from '../../formulas/arithmetic.ts';
import { sumAndDifference } from '../../formulas/pair.ts';
import { SPEAKER } from '../../layouts.ts';
import { designPairFilters, PAIR_FILTER_MS, type PairFilters } from './pair-filters.ts';

const SUM = 0;
const DIFFERENCE = 1;

interface SimulatedPair extends PlacedPair {
  /** Of half its sum, and of half its difference. */
  readonly histories: readonly History[];
}

/** Plays the layout's speakers on L and R through a dummy head: for headphones, or for two speakers at ±30°. */
export class Simulator extends Part {
  private readonly filters: Record<Bearing, PairFilters>;
  private readonly pairs: readonly SimulatedPair[];
  private readonly centreHistory: History;
  private readonly lfeGain = new Ramp(this.context);
  private readonly buses = createChannels(2, this.context.blockFrames);
  /** Half the sum and half the difference of one pair. */
  private readonly halves = createChannels(2, this.context.blockFrames);
  private readonly filtered = new Float32Array(this.context.blockFrames);

  constructor(context: Context) {
    super(context);
    const tapCount = framesOf(context, PAIR_FILTER_MS);
    const convolution = directConvolution(context, tapCount);
    this.filters = designPairFilters(context, convolution, tapCount);
    this.pairs = PLACED_PAIRS.map((pair) => ({
      ...pair,
      histories: [convolution.createHistory(context), convolution.createHistory(context)],
    }));
    this.centreHistory = convolution.createHistory(context);
  }

  process(speakers: Channels, lfePlaybackGain: number): void {
    const { kernels, routing } = this.context;
    const { has } = routing.layout;
    const { buses } = this;
    assign.run(kernels, buses[SUM], 0);
    assign.run(kernels, buses[DIFFERENCE], 0);
    for (let i = 0; i < this.pairs.length; i++)
      if (has[this.pairs[i].speakerIndex]) this.playPair(speakers, this.pairs[i]);
    if (has[SPEAKER.C]) this.playCentre(speakers[SPEAKER.C]);
    this.lfeGain.moveTo(lfePlaybackGain * (routing.simulation === 'binaural' ? Math.SQRT1_2 : 0.5));
    if (has[SPEAKER.LFE]) this.lfeGain.addTo(buses[SUM], speakers[SPEAKER.LFE]);
    sumAndDifference.run(kernels, speakers, buses[SUM], buses[DIFFERENCE], 1);
  }

  private playPair(speakers: Channels, pair: SimulatedPair): void {
    const { kernels, routing } = this.context;
    const { buses, halves } = this;
    const filters = this.filters[bearingIn(routing.layout, pair)];
    const responses = routing.simulation === 'virtual' ? filters.virtual : filters.binaural;
    const real = routing.simulation === 'virtual' && pair.speakerIndex === SPEAKER.L;
    sumAndDifference.run(kernels, halves, speakers[pair.speakerIndex], speakers[pair.speakerIndex + 1], 0.5);
    for (let bus = SUM; bus <= DIFFERENCE; bus++) {
      const heard = real ? halves[bus] : this.filter(halves[bus], pair.histories[bus], responses[bus]);
      plus.run(kernels, buses[bus], buses[bus], heard);
    }
  }

  /** On two speakers it is a plain phantom, which keeps dialogue uncoloured from any listening position. */
  private playCentre(centre: Float32Array): void {
    const { kernels, routing } = this.context;
    const binaural = routing.simulation === 'binaural';
    const heard = binaural ? this.filter(centre, this.centreHistory, this.filters.centre.binaural[SUM]) : centre;
    plusScaled.run(kernels, this.buses[SUM], this.buses[SUM], heard, binaural ? 0.5 : Math.SQRT1_2);
  }

  private filter(signal: Float32Array, history: History, response: Channels): Float32Array {
    history.write(signal);
    history.convolve(this.filtered, response);
    return this.filtered;
  }
}
