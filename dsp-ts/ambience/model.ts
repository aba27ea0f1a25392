import { type Fields, fieldsOf } from '../blocks/cells.ts';
import type { Frame } from '../blocks/stft.ts';
import { formula } from '../formulas/formula.ts';
import { squashed } from '../network/activations.ts';
import { type BandPorts, bandTopology } from '../network/band-topology.ts';
import { BANDS, type Listening } from '../network/bands.ts';
import { createNetwork, type Network } from '../network/network.ts';
import { Features } from './features.ts';
import { AMBIENCE_WEIGHTS } from './weights.embedded.ts';

export const ANSWERS = ['left', 'right', 'ofMid', 'ofStrongest'] as const;

/** How to get a band's ambience: a gain for each side, and the shares to take out of the mid and of the strongest direction. */
export type Answers = Readonly<Record<(typeof ANSWERS)[number], number>>;

/** The most that a side is raised, to make up for what else is taken out. */
const MOST_GAIN = 1.4;

const answersOf = formula(
  (gains: readonly number[]): Answers => ({
    left: MOST_GAIN * squashed(gains[0]),
    right: MOST_GAIN * squashed(gains[1]),
    ofMid: squashed(gains[2]),
    ofStrongest: squashed(gains[3]),
  }),
);

/** Tells a room from the instruments in it, from a `studio` frame in each of its blocks and from nothing later. */
export class AmbienceModel {
  readonly network: Network<BandPorts>;
  /** By band, for the newest frame. */
  readonly answers: Fields<keyof Answers> = fieldsOf(new Float32Array(ANSWERS.length * BANDS), ANSWERS);

  private readonly features: Features;

  constructor(
    private readonly context: Listening,
    frame: Frame,
  ) {
    this.network = createNetwork(context, bandTopology, AMBIENCE_WEIGHTS);
    this.features = new Features(context, frame, this.network.features);
  }

  /** Call it when the frame is new. */
  follow(): void {
    this.features.describe();
    this.network.run();
    answersOf.run(this.context.kernels, this.answers, this.network.gains);
  }
}
