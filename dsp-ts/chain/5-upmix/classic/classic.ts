import { fieldsOf } from '../../../blocks/cells.ts';
import type { Channels } from '../../../blocks/context.ts';
import { Gate } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { SteeredGains } from '../../../blocks/steered-gains.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { MONO, SPEAKER } from '../../../layouts.ts';
import { optionIndex, parameterIndex } from '../../../settings/parameters.ts';
import type { Fronts } from '../fronts.ts';
import { Method } from '../method.ts';
import { Crossover } from './crossover.ts';
import { Directions } from './direction.ts';
import { plainWeights, powerKeepingWeights, WEIGHTS, withCentre } from './weights.ts';

const METHOD = parameterIndex('method');
const CLASSIC = optionIndex('method', 'classic');
const PER_BAND = parameterIndex('classic-bands');
const AMOUNT = parameterIndex('centre-amount');
const LAW = parameterIndex('classic-law');
const ALPHA = parameterIndex('classic-alpha');
const BETA = parameterIndex('classic-beta');
const POWER = optionIndex('classic-law', 'power');
const FREE = optionIndex('classic-law', 'free');

/** Five bands, a little under two octaves each. The lowest edge is about as low as a filter of 5 ms can place one. */
const CROSSOVERS_HZ = [250, 800, 2500, 7000];

/**
 * The adaptive centre of US5426702, band by band. With no crossovers it is broadband. Unlike the patent, it updates the
 * direction once a block, and keeps C in phase with in-phase sources.
 */
class AdaptiveCentre {
  readonly gate: Gate<DesignerContext>;
  private readonly crossover: Crossover;
  private readonly directions: Directions;
  private readonly weights: SteeredGains<(typeof WEIGHTS)[number]>;
  private readonly law = fieldsOf(new Float32Array(2), ['alpha', 'beta']);
  private readonly follower: Follower;

  constructor(
    private readonly context: DesignerContext,
    crossoversHz: readonly number[],
  ) {
    this.gate = new Gate(context, 0);
    this.crossover = new Crossover(this.gate.inside, crossoversHz);
    this.directions = new Directions(this.gate.inside, this.crossover.bands);
    this.weights = new SteeredGains(this.gate.inside, WEIGHTS, this.crossover.bands.length);
    this.follower = new Follower(context, [AMOUNT, ALPHA, BETA], () => this.followLaw());
  }

  /** Adds to C, and takes from L and R. Another method must put the input there. */
  process(speakers: Channels, source: Channels, on: boolean): void {
    const { kernels, clock, wholeBlocks } = this.context;
    const { gate, crossover, weights } = this;
    if (!gate.follow(on)) return;
    // The newest complete block steers. With a low latency, that is the last one, which the bands still hold.
    if (!wholeBlocks && clock.starts) this.steer();
    crossover.split(source, gate.fade);
    if (wholeBlocks) this.steer();
    for (let i = 0; i < crossover.bands.length; i++) {
      withCentre.run(kernels, speakers, speakers, crossover.bands[i], weights.sets[i], clock.progress);
    }
  }

  private followLaw(): void {
    const { controls, routing } = this.context;
    const { alpha, beta } = this.law;
    const free = controls.values[LAW] === FREE;
    const mono = routing.layout === MONO;
    const amount = mono ? 1 : controls.fraction(AMOUNT);
    alpha[0] = mono ? 0 : amount * controls.values[ALPHA];
    beta[0] = free ? amount * controls.values[BETA] : mono ? 1 : alpha[0];
  }

  private steer(): void {
    const { kernels, controls, routing } = this.context;
    const { directions, weights } = this;
    const { alpha, beta } = this.law;
    directions.follow();
    this.follower.follow();
    if (controls.values[LAW] === POWER && routing.layout !== MONO)
      powerKeepingWeights.run(kernels, weights.next, directions.units, alpha, directions.powers);
    else plainWeights.run(kernels, weights.next, directions.units, alpha, beta);
    weights.advance();
  }
}

/** The classic method makes only C, and is all of the mono layout. `classic-bands` crossfades between two centres. */
export class Classic extends Method<DesignerContext> {
  private readonly broadband = new AdaptiveCentre(this.context, []);
  private readonly perBand = new AdaptiveCentre(this.context, CROSSOVERS_HZ);

  constructor(
    context: DesignerContext,
    private readonly fronts: Fronts,
  ) {
    super(context);
  }

  get applies(): boolean {
    return !this.context.routing.fromBed && !this.context.routing.matrix.decodes;
  }

  override begin(speakers: Channels, source: Channels): void {
    const { controls, routing } = this.context;
    const { broadband, perBand } = this;
    const on = routing.layout === MONO || (controls.values[METHOD] === CLASSIC && routing.layout.has[SPEAKER.C]);
    const inBands = controls.values[PER_BAND] > 0;
    broadband.process(speakers, source, on && !inBands);
    perBand.process(speakers, source, on && inBands);
    this.fronts.centre.steeredShare = 1 - Math.min(1, broadband.gate.fade.to + perBand.gate.fade.to);
  }
}
