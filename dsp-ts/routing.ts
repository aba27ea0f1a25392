import { channelsOfOrder, chosenOrder, outputsAreFree } from './ambisonics.ts';
import { USUAL_SOURCES } from './connections.ts';
import {
  findLayout,
  holds,
  type Layout,
  MONITOR_LAYOUT_NAMES,
  MONO,
  MORE_LAYOUTS,
  MORE_SOURCE_NAMES,
  SPEAKER,
  STEREO,
} from './layouts.ts';
import { Matrixing } from './lt-rt/matrixing.ts';
import { optionIndex, parameterIndex } from './settings/parameters.ts';

const SOURCE = parameterIndex('source');
const MORE_SOURCE = parameterIndex('source-more');
const DETECT = parameterIndex('source-detect');
const MONITOR = parameterIndex('monitor');
const MONITOR_LAYOUT = parameterIndex('monitor-layout');
const MORE_MONITOR_LAYOUT = parameterIndex('monitor-layout-more');
const FOLD_DOWN = optionIndex('monitor', 'fold-down');
const BINAURAL = optionIndex('monitor', 'binaural');
const VIRTUAL = optionIndex('monitor', 'virtual');

/** In the order of the parameters' options, where the first is `auto`. QuickJS allocates for an index that is a float. */
const SOURCE_CHOICES = [undefined, ...USUAL_SOURCES];
const MORE_SOURCE_CHOICES = [undefined, ...MORE_SOURCE_NAMES.map(findLayout)];
const LAYOUT_CHOICES = [undefined, ...MONITOR_LAYOUT_NAMES.map(findLayout)];
const MORE_LAYOUT_CHOICES = [undefined, ...MORE_LAYOUTS];

/** It holds every bed. */
const USUAL_SIMULATED_LAYOUT = findLayout('7.1.4');

/** The monitors that play a layout on two channels. */
export type Simulation = 'binaural' | 'virtual' | undefined;

export function chosenSource(values: Float64Array): Layout | undefined {
  return SOURCE_CHOICES[values[SOURCE] | 0] ?? MORE_SOURCE_CHOICES[values[MORE_SOURCE] | 0];
}

/** True if a source takes this speaker of the input. Surrounds may come on the rears. */
export function isHeard(input: Layout, source: Layout, speakerIndex: number): boolean {
  if (source === MONO) return speakerIndex === input.indices[0];
  return (
    source.has[speakerIndex] ||
    (source.has[SPEAKER.Ls] && (speakerIndex === SPEAKER.Lrs || speakerIndex === SPEAKER.Rrs))
  );
}

export function chosenSimulation(values: Float64Array): Simulation {
  return values[MONITOR] === BINAURAL ? 'binaural' : values[MONITOR] === VIRTUAL ? 'virtual' : undefined;
}

/** The layout that a simulation plays: the chosen one, unless that lacks speakers of the bed. */
export function simulatedLayout(values: Float64Array, source: Layout, bus: Layout): Layout {
  const chosen = LAYOUT_CHOICES[values[MONITOR_LAYOUT] | 0] ?? MORE_LAYOUT_CHOICES[values[MORE_MONITOR_LAYOUT] | 0];
  if (chosen && (source === MONO || holds(chosen, source))) return chosen;
  return bus === STEREO ? USUAL_SIMULATED_LAYOUT : bus;
}

/** What the chain reads and which speakers it makes, from the buses and the parameters. Stages reset when it changes. */
export class Routing {
  source: Layout = STEREO;
  fromBed = false;
  /** With `source-detect`: the most that the input may carry. The source is then stereo, and this passes beside it. */
  bed: Layout | undefined = undefined;
  /** The speakers of the upmix: the output bus, unless a monitor or Ambisonics plays others. */
  layout: Layout = STEREO;
  simulation: Simulation = undefined;
  /** How many outputs carry Ambisonics: none if it is off, or if the bus is too narrow for its order. */
  ambisonicChannels = 0;
  readonly matrix = new Matrixing();

  constructor(
    readonly input: Layout,
    readonly bus: Layout,
  ) {}

  /** True if the input has enough channels for a bed. */
  get takesBeds(): boolean {
    return this.input.indices.length > 2;
  }

  /** True if L and R of the source are spread over a layout: it is no bed, and the layout is not mono. */
  get fromStereo(): boolean {
    return !this.fromBed && this.layout !== MONO;
  }

  /** True if the chosen `method` does that, and not the Lt/Rt decoder. */
  get upmixesStereo(): boolean {
    return this.fromStereo && !this.matrix.decodes;
  }

  /** The speakers that the chain keeps the source in. Mono takes both L and R. */
  get pairedSource(): Layout {
    return this.source === MONO ? STEREO : this.source;
  }

  /** How many of the first outputs carry a monitor, Lt/Rt or Ambisonics in place of the speakers. */
  monitorChannels(values: Float64Array): number {
    const folds = this.bus !== MONO && values[MONITOR] === FOLD_DOWN;
    return folds || this.simulation || this.matrix.encodes ? 2 : this.ambisonicChannels;
  }

  follow(values: Float64Array): void {
    const { input, bus } = this;
    const chosen = chosenSource(values);
    const usual = input === bus && input !== MONO ? STEREO : input;
    this.source = chosen && (chosen === MONO || holds(input, chosen)) ? chosen : usual;
    const detects = values[DETECT] === 1 && this.source !== MONO && this.takesBeds;
    this.bed = detects ? (this.source === STEREO ? input : this.source) : undefined;
    if (detects) this.source = STEREO;
    this.fromBed = this.source.indices.length > 2;
    this.simulation = bus === MONO ? undefined : chosenSimulation(values);
    const ambisonic = chosenOrder(values) > 0 && outputsAreFree(values) ? channelsOfOrder(chosenOrder(values)) : 0;
    this.ambisonicChannels = ambisonic <= bus.indices.length ? ambisonic : 0;
    const simulates = this.simulation !== undefined || this.ambisonicChannels > 0;
    this.layout = simulates ? simulatedLayout(values, this.bed ?? this.source, bus) : bus;
    this.matrix.follow(values, !this.fromBed && bus !== MONO, !this.simulation && bus !== MONO);
  }

  /** Takes the speakers of another routing, for this source. */
  copy(other: Routing, source: Layout): void {
    this.source = source;
    this.fromBed = source.indices.length > 2;
    this.layout = other.layout;
    this.simulation = other.simulation;
    this.matrix.copy(other.matrix, !this.fromBed);
  }

  equals(other: Routing): boolean {
    return (
      this.source === other.source &&
      this.bed === other.bed &&
      this.layout === other.layout &&
      this.simulation === other.simulation &&
      this.ambisonicChannels === other.ambisonicChannels &&
      this.matrix.equals(other.matrix)
    );
  }
}
