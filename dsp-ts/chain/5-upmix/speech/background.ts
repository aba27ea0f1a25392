// A loud voice hides the background from the steering, which takes the whole band for one source in front. But a centred
// voice is not in L − R. So what a speaker usually plays against L − R, learnt between words, tells what it should play
// during one.

import { type Channels, type Context, createChannels, keptPerBlock } from '../../../blocks/context.ts';
import { Switch } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { clamp } from '../../../blocks/units.ts';
import { blend } from '../../../formulas/arithmetic.ts';
import { type Arrays, formula } from '../../../formulas/formula.ts';
import { flushed, leaked } from '../../../formulas/leak.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { type Covariance, type Covariances, powerThrough, weakerPowerOf } from '../natural/covariance.ts';
import { tuningFor } from '../natural/tuning.ts';
import type { Separator } from './separator.ts';

const FOCUS = parameterIndex('speech-focus');

/** A band is wholly masked once speech has this share of the power of its L + R. */
const MASKING_SHARE = 0.5;

/** The usual powers are averaged over this much time without speech. */
const USUAL_MS = 400;

/** A masked band still counts for this much, so that there is an estimate before the first pause. */
const LEAST_WEIGHT = 1e-4;

/** A direction fits a band if the power across it is at most this many times that of the band's weaker axis. */
const FITTING = 6;

/** Far below any signal. */
export const SMALLEST_POWER = 1e-30;

/** A unit vector in the (L, R) plane. */
export interface Direction {
  readonly left: number;
  readonly right: number;
}

/** A number for each of two signals. */
type Two = readonly number[];

/** Leaky sums of power, mostly from the times when the band was free of speech. */
interface Usual {
  readonly played: Two;
  readonly side: number;
}

/** How far the speakers beyond the fronts are protected from dialogue: wholly, from a quarter of the focus up. */
export const protectionOf = (focus: number): number => Math.min(4 * focus, 1);

/** How much a band counts in an average that is meant for the background alone. */
export const weightOf = (masking: number): number => (1 - masking) ** 4;

/** Added to both powers of a ratio, it takes that to 1 for a signal that plays next to nothing of the band. */
export const negligiblePowerOf = ({ side }: Covariance): number => 1e-4 * side + SMALLEST_POWER;

/** From 0 to 1. Where the voice's direction doesn't fit a band, as with a second talker, the steering knows better. */
export function fitOf(slow: Covariance, voice: Direction): number {
  const across = powerThrough(slow, voice.right, -voice.left);
  return Math.min((FITTING * weakerPowerOf(slow)) / (across + negligiblePowerOf(slow)), 1) ** 2;
}

const directionOf = formula((pan: number): Direction => {
  const scale = 1 / Math.sqrt(2 + 2 * pan ** 2);
  return { left: (1 + pan) * scale, right: (1 - pan) * scale };
});

const speechPowerOf = formula(
  (past: number, shares: number, bins: number, mid: number, kept: number) =>
    leaked(past, kept) + (1 - kept) * mid * (shares / bins),
);

/** A voice that is out of phase is meant for the surrounds, so it masks nothing. */
const maskingOf = formula(
  (speech: number, { mid, side }: Covariance) =>
    Math.min(speech / (MASKING_SHARE * mid), 1) * clamp((2 * mid) / Math.max(side, mid) - 1, 0, 1),
);

const learnt = formula((past: Usual, played: Two, side: number, masking: number, kept: number): Usual => {
  const weight = Math.max(weightOf(masking), LEAST_WEIGHT);
  const left = blend(1, kept, weight);
  return {
    played: [leaked(past.played[0], left) + weight * played[0], leaked(past.played[1], left) + weight * played[1]],
    side: leaked(past.side, left) + weight * side,
  };
});

const wantedOf = formula((usual: Usual, played: Two, slow: Covariance, voice: Direction, masking: number): Two => {
  // An off-centre voice is in L − R too, so what lies across it stands in for that.
  const across = powerThrough(slow, voice.right, -voice.left);
  const side = Math.min(slow.side, Math.min(across, FITTING * weakerPowerOf(slow)));
  const usualSide = usual.side + SMALLEST_POWER;
  return [
    flushed(blend(played[0], side * (usual.played[0] / usualSide), masking)),
    flushed(blend(played[1], side * (usual.played[1] / usualSide), masking)),
  ];
});

/** Estimates, for each band, the power that a method's steering would give two of its signals if nobody spoke. */
export class Background extends Part {
  /** It is on while there is any `speech-focus`, and the signals are heard. */
  readonly active = new Switch(this.context);
  /** From 0 to 1: how far the method is to act on the estimate. */
  readonly amount = new Ramp(this.context);
  /** Cells. */
  readonly voice: Arrays<Direction> = { left: new Float32Array(1), right: new Float32Array(1) };
  /** From 0 to 1: how far speech has taken over the band's slow covariance. */
  readonly masking: Float32Array;
  /** For the caller to fill: the power of each signal under the steering's own gains. */
  readonly played: Channels;
  readonly wanted: Channels;

  private readonly follower = new Follower(this.context, [FOCUS], () =>
    this.amount.moveTo(protectionOf(this.context.controls.fraction(FOCUS))),
  );
  /** The number of bins in each band, and the sum of their shares of speech. */
  private readonly bins: Float32Array;
  private readonly shares: Float32Array;
  private readonly speechPower: Float32Array;
  private readonly usual: Arrays<Usual>;
  private readonly keptSpeech = keptPerBlock(this.context, tuningFor(this.context).slowMs);
  private readonly keptUsual = keptPerBlock(this.context, USUAL_MS);

  constructor(
    context: Context,
    private readonly covariances: Covariances,
  ) {
    super(context);
    const { bands } = covariances;
    const remembered = (): Float32Array => this.active.inside.memory.floats(bands.hz.length);
    this.masking = bands.create();
    this.played = createChannels(2, bands.hz.length);
    this.wanted = createChannels(2, bands.hz.length);
    this.bins = bands.create();
    this.shares = bands.create();
    this.speechPower = remembered();
    this.usual = { played: [remembered(), remembered()], side: remembered() };
    bands.fromBins(this.bins, context.grid.ones);
  }

  get on(): boolean {
    return this.active.state.on;
  }

  /** Call it in each pass. */
  begin(heard: boolean): void {
    this.follower.follow();
    this.active.follow(heard && !this.amount.staysAt(0));
  }

  /** In a block's first pass, once `played` is filled. */
  estimate(separator: Separator): void {
    const { kernels } = this.context;
    const { masking, played, speechPower, usual } = this;
    const { bands, quick, slow } = this.covariances;
    directionOf.run(kernels, this.voice, separator.model.findings.pan);
    bands.fromBins(this.shares, separator.share);
    speechPowerOf.run(kernels, speechPower, speechPower, this.shares, this.bins, quick.mid, this.keptSpeech);
    maskingOf.run(kernels, masking, speechPower, slow);
    learnt.run(kernels, usual, usual, played, slow.side, masking, this.keptUsual);
    wantedOf.run(kernels, this.wanted, usual, played, slow, this.voice, masking);
  }
}
