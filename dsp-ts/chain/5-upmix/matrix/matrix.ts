import { type Channels, type Context, createChannels, type Step } from '../../../blocks/context.ts';
import { Follower } from '../../../blocks/follower.ts';
import { FRAMES_PER_BLOCK } from '../../../blocks/overlap-add.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { type Frame, Stft } from '../../../blocks/stft.ts';
import { assign } from '../../../formulas/arithmetic.ts';
import { createSpectrum } from '../../../formulas/complex.ts';
import { formula } from '../../../formulas/formula.ts';
import { SPEAKER, SPEAKERS } from '../../../layouts.ts';
import { encodeInto } from '../../../lt-rt/encode.ts';
import { turnAt } from '../../../lt-rt/shift.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { withoutBass } from '../centre-cut.ts';
import type { Fronts } from '../fronts.ts';
import { Method } from '../method.ts';
import { Dialogue } from '../natural/dialogue.ts';
import type { SumPath } from '../natural/renderer.ts';
import { PAIR_CONTROLS, PAIRS, pairAmount } from '../pairs.ts';
import { PairSpace } from '../space/pair-space.ts';
import type { PairFilter, Space } from '../space/space.ts';
import type { Speech } from '../speech/speech.ts';
import { AddedPair } from './added-pair.ts';
import { pathMaker } from './paths.ts';
import type { DecodeGains } from './shares.ts';
import { createDecodeGains, Steering } from './steering.ts';

const CENTRE_AMOUNT = parameterIndex('centre-amount');
const SPEECH_FOCUS = parameterIndex('speech-focus');
const EXACT = parameterIndex('exact-downmix');

const [SURROUNDS] = PAIRS.filter(({ left }) => left === SPEAKER.Ls);

const weighted = formula(
  ({ left, right }: DecodeGains, gain: number, factor: number): DecodeGains => ({
    left: left * gain * factor,
    right: right * gain * factor,
  }),
);

/** Decodes Lt/Rt. It steers C, Ls and Rs, and L and R are the input less the encoding of those. */
export class Matrix extends Method {
  override readonly steps: readonly Step[];

  private readonly stft = new Stft(this.context, this.context.wholeBlocks ? FRAMES_PER_BLOCK : 1);
  private readonly steering = new Steering(this.context);
  private readonly createPath = pathMaker(this.context, this.stft);
  private readonly gains = createDecodeGains(this.context.grid);
  private readonly dialogue = new Dialogue(this.context, () => this.createCentredPath());
  private readonly addedPairs: readonly AddedPair[];
  private readonly surroundSpace: PairSpace;
  private readonly turnedFilter: PairFilter;
  private readonly centreGains = this.context.grid.create();
  /** What undoes the shift, and the surrounds that have been through it. */
  private readonly turn = createSpectrum(this.context.grid.bins);
  private readonly turned = createChannels(2, this.context.blockFrames);
  /**
   * `applySpace` fills these: Ls and Rs; and all speakers, with what L and R give up in the place of those two. They
   * start out with arrays that live on, because freeing one would touch the heap.
   */
  private readonly surrounds: Float32Array[] = [...this.turned];
  private readonly encoded: Float32Array[] = SPEAKERS.map(() => this.turned[0]);
  /** How much of the decoded centre C carries, and how much it has from here. */
  private readonly inCentre = new Ramp(this.context);
  private readonly centreAmount = new Ramp(this.context);
  /** How much of the surrounds leaves L and R, as a cell, and the level at which that plays. */
  private readonly surroundAmount = new Float32Array(1);
  private readonly surroundLevel = new Ramp(this.context);
  private readonly follower = new Follower(this.context, [CENTRE_AMOUNT, SPEECH_FOCUS, ...PAIR_CONTROLS], () => {
    const { controls, routing } = this.context;
    const exactness = controls.values[EXACT];
    const amount = pairAmount(this.context, SURROUNDS);
    this.inCentre.moveTo(routing.layout.has[SPEAKER.C] ? controls.fraction(CENTRE_AMOUNT) : 0);
    // The speech stage takes over the centre as the focus rises.
    this.centreAmount.moveTo(this.inCentre.to * (1 - controls.fraction(SPEECH_FOCUS)));
    this.surroundAmount[0] = 1 - exactness * Math.max(1 - amount, 0);
    this.surroundLevel.moveTo(exactness + (1 - exactness) * amount);
  });

  constructor(
    context: Context,
    private readonly fronts: Fronts,
    private readonly space: Space,
    private readonly speech: Speech,
  ) {
    super(context);
    this.addedPairs = PAIRS.filter((pair) => pair !== SURROUNDS).map((pair) => new AddedPair(context, pair, space));
    this.surroundSpace = new PairSpace(context, space, SURROUNDS);
    this.turnedFilter = space.filterOf(SURROUNDS, true);
    turnAt.run(context.kernels, this.turn, context.grid.hz, context.sampleRateHz / 2, -1);
    this.steps = [
      () => this.steer(),
      this.centreStep(),
      this.surroundStep(0),
      this.surroundStep(1),
      this.turnedStep(0),
      this.turnedStep(1),
      (speakers) => {
        if (this.dialogue.heard) this.dialogue.play(speakers, fronts, context.grid.ones, this.inCentre);
      },
    ];
  }

  get applies(): boolean {
    return this.context.routing.matrix.decodes;
  }

  override begin(_speakers: Channels, source: Channels): void {
    this.stft.write(source);
    this.follower.follow();
    this.dialogue.follower.follow();
  }

  override analyse(): readonly Frame[] | undefined {
    if (!this.context.clock.starts) return undefined;
    this.stft.analyse();
    return this.stft.frames;
  }

  override finish(speakers: Channels): void {
    const { kernels, routing } = this.context;
    const { addedPairs, surroundLevel } = this;
    for (let side = 0; side < 2; side++) assign.run(kernels, speakers[side], this.fronts.target[side]);
    encodeInto(this.context, speakers, this.applySpace(speakers), routing.matrix.encoding, -1, -1);
    for (let side = 0; side < 2 && routing.layout.has[SPEAKER.Ls]; side++) {
      const surround = speakers[SPEAKER.Ls + side];
      if (this.turnsBack) surroundLevel.scale(surround, this.turned[side]);
      else if (!surroundLevel.staysAt(1)) surroundLevel.scale(surround, surround);
    }
    for (let i = 0; i < addedPairs.length; i++) addedPairs[i].play(speakers, this.steering.spread);
  }

  /** Works on the surrounds, and gives the speakers whose encoding leaves L and R. */
  private applySpace(speakers: Channels): Channels {
    const { surroundSpace, surrounds, encoded, turned } = this;
    if (!surroundSpace.on || !this.context.routing.layout.has[SPEAKER.Ls]) return speakers;
    for (let i = 0; i < encoded.length; i++) encoded[i] = speakers[i];
    for (let side = 0; side < 2; side++) surrounds[side] = speakers[SPEAKER.Ls + side];
    const taken = surroundSpace.process(surrounds);
    for (let side = 0; side < 2; side++) {
      encoded[SPEAKER.Ls + side] = taken[side];
      if (!this.turnsBack) continue;
      if (this.space.transients.state.on) surroundSpace.ducker.duck(turned[side]);
      this.turnedFilter.process(turned[side], side);
    }
    return encoded;
  }

  private get turnsBack(): boolean {
    const { routing, wholeBlocks } = this.context;
    return wholeBlocks && routing.matrix.turnsBack && routing.layout.has[SPEAKER.Ls];
  }

  private steer(): void {
    const { clock, routing } = this.context;
    const { steering } = this;
    steering.background.begin(routing.layout.has[SPEAKER.Ls]);
    if (clock.starts) steering.follow(this.stft.frames, routing.matrix.encoding, this.speech.separator);
  }

  private centreStep(): Step {
    const { kernels, clock } = this.context;
    const path = this.createPath();
    return (speakers) => {
      if (this.centreAmount.staysAt(0)) return;
      const { centreCut } = this.fronts;
      if (centreCut.perBin) withoutBass.run(kernels, this.centreGains, 1, centreCut.bassShare);
      const share = centreCut.perBin ? this.centreGains : 1;
      if (clock.starts) weighted.run(kernels, this.gains, this.steering.perBin[0], this.centreAmount.end, share);
      path(speakers[SPEAKER.C], this.gains);
    };
  }

  private surroundStep(side: number): Step {
    const { kernels, clock, routing } = this.context;
    const path = this.createPath();
    return (speakers) => {
      if (!routing.layout.has[SPEAKER.Ls]) return;
      if (clock.starts) weighted.run(kernels, this.gains, this.steering.perBin[1 + side], this.surroundAmount, 1);
      path(speakers[SPEAKER.Ls + side], this.gains);
    };
  }

  private turnedStep(side: number): Step {
    const { kernels, wholeBlocks } = this.context;
    const path = wholeBlocks ? this.createPath() : undefined;
    return () => {
      if (!path || !this.turnsBack) return;
      assign.run(kernels, this.turned[side], 0);
      weighted.run(kernels, this.gains, this.steering.perBin[1 + side], this.surroundAmount, 1);
      path(this.turned[side], this.gains, this.turn);
    };
  }

  /** A path from the centred part of L + R, which is √2 C. */
  private createCentredPath(): SumPath {
    const path = this.createPath();
    return (out, gains) => {
      weighted.run(this.context.kernels, this.gains, this.steering.perBin[0], gains, Math.SQRT2);
      path(out, this.gains);
    };
  }
}
