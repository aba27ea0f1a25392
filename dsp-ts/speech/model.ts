import { fieldsOf } from '../blocks/cells.ts';
import type { Frame } from '../blocks/stft.ts';
import { clamp } from '../blocks/units.ts';
import { assign } from '../formulas/arithmetic.ts';
import { type Arrays, formula, sum } from '../formulas/formula.ts';
import { probability, squashed } from '../network/activations.ts';
import { BANDS, BINS, createViews, KNOTS, type Listening, type Views } from '../network/bands.ts';
import { createNetwork, type Network } from '../network/network.ts';
import { Features } from './features.ts';
import { Predictions, SILENCE } from './predictions.ts';
import { type Image, SpeechOnlyDetector } from './speech-only.ts';
import { type SpeechPorts, speechTopology } from './topology.ts';
import { type Kind, VoiceKind } from './voice-kind.ts';
import { SPEECH_WEIGHTS } from './weights.embedded.ts';

/** The speech is `share` of the mid, less these parts of the two predictions. */
export interface Gains {
  readonly share: number;
  readonly ofSide: number;
  readonly ofEarlier: number;
}

/** Of all bands together. */
export interface Findings {
  /** From 0 to 1: how sure the model is that someone speaks. It is strict, for the dialogue gate. */
  readonly presence: number;
  /** The same without that strictness, and held through the pauses of a talk. */
  readonly talk: number;
  /** Its share of the frame's power. */
  readonly powerShare: number;
  /** From −1 for a voice that is hard right to 1 for hard left. */
  readonly pan: number;
  /** The power that `pan` rests on. */
  readonly weight: number;
}

/** How much of the pan's weight is left after a frame. */
const KEPT_PAN = 0.85;
/** And of the talk. */
const KEPT_TALK = 0.98;

/** Instruments often reach even odds of being a voice, so the presence is a half only at these log odds. */
const STRICT_LOG_ODDS = 2;
/** Log odds of singing count against it from these on. */
const SUSPECT_LOG_ODDS = -0.5;

/**
 * The network's gains give the speech with the least error. But what it leaves of the music rises with `dialogue-level`,
 * on top of the music in the mix. So a share counts as none up to the first of these and as all from the second, and
 * the predictions are taken out more firmly.
 */
const SHUT = 0.25;
const OPEN = 0.85;
const FIRMNESS = 1.5;

/** In a cry a share counts as all from this one on. Not under that bin, about 250 Hz, where a score is loudest. */
const OPEN_IN_CRY = 0.4;
const LOWEST_CRY_BIN = 11;

/** A voice that is alone is taken whole, with its breaths and the ends of its words. */
const gainsOf = formula((answers: readonly number[], speechOnly: number, { song, cry }: Kind, bin: number): Gains => {
  const share = squashed(answers[0]);
  const eased = bin >= LOWEST_CRY_BIN ? cry : 0;
  const opened = clamp((share - SHUT) / (OPEN - SHUT), eased * Math.min(share / OPEN_IN_CRY, 1), 1);
  const predicted = (1 - Math.max(speechOnly, eased)) * (1 - song) * FIRMNESS * share;
  return {
    share: Math.max((1 - song) * opened, speechOnly),
    ofSide: predicted * squashed(answers[1]),
    ofEarlier: predicted * squashed(answers[2]),
  };
});

const SUMS = ['speech', 'all', 'sure', 'sureLean'] as const;

type Sums = Readonly<Record<(typeof SUMS)[number], number>>;

/** Only bands that are nearly all speech tell where the voice is. */
const sumsOf = sum(
  (share: number, { mid, side, lean }: Image): Sums => ({
    speech: share ** 2 * (mid + side),
    all: mid + side,
    sure: share ** 4 * mid,
    sureLean: share ** 4 * lean,
  }),
);

const found = formula(
  (past: Findings, sums: Sums, voiceLogOdds: number, sungLogOdds: number, song: number): Findings => {
    const weight = KEPT_PAN * past.weight + sums.sure + SILENCE;
    return {
      presence: (1 - song) * probability(voiceLogOdds - STRICT_LOG_ODDS - Math.max(sungLogOdds - SUSPECT_LOG_ODDS, 0)),
      talk: Math.max(KEPT_TALK * past.talk, (1 - song) * probability(voiceLogOdds)),
      powerShare: sums.speech / (sums.all + SILENCE),
      pan: clamp((KEPT_PAN * past.weight * past.pan + sums.sureLean) / weight, -1, 1),
      weight,
    };
  },
);

/** Finds the speech in a stereo signal, from a `studio` frame in each of its blocks and from nothing later. */
export class SpeechModel {
  readonly predictions: Predictions;
  /** Its gains are those of `Gains`. Its verdicts are that a voice is heard, and that nothing else sounds. */
  readonly network: Network<SpeechPorts>;
  readonly speechOnly: SpeechOnlyDetector;
  readonly kind: VoiceKind;
  /** For the newest frame. Above the bins that the model hears, the share is that of its top band. */
  readonly share: Views<Float32Array>;
  readonly perBin: Arrays<Gains>;
  /** Cells. */
  readonly findings: Arrays<Findings>;

  private readonly features: Features;
  private readonly perBand = fieldsOf(new Float32Array(3 * BANDS), ['share', 'ofSide', 'ofEarlier']);
  private readonly topBand = this.perBand.share.subarray(-1);
  private readonly bins = Float32Array.from(KNOTS);
  private readonly topBins: Float32Array;
  private readonly sums = fieldsOf(new Float32Array(SUMS.length), SUMS);

  /** It takes `frameCount` frames at a time, and listens to the last. */
  constructor(
    private readonly context: Listening,
    frameCount: number,
  ) {
    const { memory } = context;
    this.predictions = new Predictions(context, frameCount);
    this.features = new Features(context);
    this.network = createNetwork(context, speechTopology, SPEECH_WEIGHTS);
    this.speechOnly = new SpeechOnlyDetector(context);
    this.kind = new VoiceKind(context);
    this.share = createViews(context);
    this.perBin = { share: this.share.heard, ofSide: memory.floats(BINS), ofEarlier: memory.floats(BINS) };
    this.topBins = this.share.all.subarray(BINS);
    this.findings = fieldsOf(memory.floats(5), ['presence', 'talk', 'powerShare', 'pan', 'weight']);
  }

  follow(frames: readonly Frame[]): void {
    const { kernels } = this.context;
    const { network, perBand, perBin, findings } = this;
    this.predictions.follow(frames);
    this.features.describe(network.features, this.predictions.newest);
    network.run();
    this.speechOnly.follow(this.features.powers, network.verdicts);
    this.kind.follow(network);
    gainsOf.run(kernels, perBand, network.gains, this.speechOnly.value, this.kind.value, this.bins);
    kernels.interpolate(perBin.share, perBand.share, KNOTS);
    kernels.interpolate(perBin.ofSide, perBand.ofSide, KNOTS);
    kernels.interpolate(perBin.ofEarlier, perBand.ofEarlier, KNOTS);
    assign.run(kernels, this.topBins, this.topBand);
    sumsOf.run(kernels, this.sums, perBand.share, this.features.powers);
    found.run(kernels, findings, findings, this.sums, network.verdicts[0], network.kinds[0], this.kind.value.song);
  }
}
