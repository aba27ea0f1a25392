import { type Channels, createChannels, framesOf } from '../../../blocks/context.ts';
import { DelayLine, Tap } from '../../../blocks/delay-line.ts';
import { Gate } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { createRamps, Ramp } from '../../../blocks/ramp.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { minus, plus } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { SPEAKER } from '../../../layouts.ts';
import { optionIndex, PARAMETERS, parameterIndex } from '../../../settings/parameters.ts';
import { Method } from '../method.ts';
import { PAIR_CONTROLS, PAIRS, pairAmount, shareOfLayer } from '../pairs.ts';
import { BankFilters } from './bank-filters.ts';
import { Difference } from './difference.ts';
import { MovableObject } from './movable-object.ts';

const METHOD = parameterIndex('method');
const SPREAD = optionIndex('method', 'spread');
const CENTRE_AMOUNT = parameterIndex('centre-amount');
const CENTRE_LEVEL = parameterIndex('spread-centre-level');
const CENTRE_DELAY = parameterIndex('spread-centre-delay');
const TOP_LEVEL = parameterIndex('spread-height-level');

/** For the centre's delay, and for the recursive high-pass of the tops. */
const RING_OUT_MS = 20;

const withBanks = formula((front: number, a: number, b: number, keptOfB: number) => front + a + keptOfB * b);

/** The A/B upmix: each side's bank A in front and its bank B behind, and R − L through the opposite banks above. */
export class Spread extends Method<DesignerContext> {
  private readonly gate = new Gate(this.context, RING_OUT_MS);
  private readonly faded = createChannels(2, this.context.blockFrames);
  private readonly banks = new BankFilters(this.gate.inside);
  private readonly object = new MovableObject(this.gate.inside);
  private readonly histories = this.faded.map(() => this.context.designer.createHistory(this.gate.inside));
  private readonly lines = this.faded.map(() => new DelayLine(this.gate.inside, this.context.latencyFrames));
  private readonly aligned = this.lines.map((line) => line.delayedBy(this.context.latencyFrames));
  private readonly difference = new Difference(this.gate.inside);
  private readonly centreLine = new DelayLine(this.gate.inside, framesOf(this.context, PARAMETERS[CENTRE_DELAY].max));
  private readonly centreTap = new Tap(this.gate.inside, this.centreLine);
  private readonly centreGain = new Ramp(this.gate.inside);
  private readonly pairGains = createRamps(this.gate.inside, PAIRS.length);
  /** The share of bank B that no speaker around takes. */
  private readonly keptInFront = new Ramp(this.gate.inside);
  /** L + R, and the same after the centre's delay. */
  private readonly sum = new Float32Array(this.context.blockFrames);
  private readonly lateSum = new Float32Array(this.context.blockFrames);
  /** One signal through each bank. */
  private readonly throughA = new Float32Array(this.context.blockFrames);
  private readonly throughB = new Float32Array(this.context.blockFrames);
  private readonly pairFollower = new Follower(this.context, [...PAIR_CONTROLS, TOP_LEVEL], () => this.movePairs());
  private readonly centreFollower = new Follower(this.context, [CENTRE_AMOUNT, CENTRE_LEVEL, CENTRE_DELAY], () => {
    const { controls } = this.context;
    this.centreGain.moveTo(controls.gain(CENTRE_LEVEL) * controls.fraction(CENTRE_AMOUNT));
    this.centreTap.moveTo(framesOf(this.context, controls.values[CENTRE_DELAY]));
  });

  get applies(): boolean {
    return this.context.routing.upmixesStereo;
  }

  override finish(speakers: Channels, source: Channels): void {
    const { gate, banks, object, faded } = this;
    const { controls, routing } = this.context;
    if (!gate.follow(controls.values[METHOD] === SPREAD)) return;
    this.pairFollower.follow();
    for (let side = 0; side < 2; side++) {
      gate.fade.scale(faded[side], source[side]);
      this.histories[side].write(faded[side]);
      this.lines[side].write(faded[side]);
    }
    banks.follow(faded, object.shares.kept, object.follow());
    if (banks.hasTops) this.difference.write(faded[1], faded[0]);
    const rest = object.take(this.histories, this.aligned);
    if (routing.layout.has[SPEAKER.C]) this.playCentre(speakers[SPEAKER.C], rest);
    for (let side = 0; side < 2; side++) this.playSide(speakers, side, rest[side]);
    if (this.topsHeard) this.playTops(speakers);
  }

  override placeObject(speakers: Channels): void {
    if (this.gate.state.on) this.object.place(speakers);
  }

  private get topsHeard(): boolean {
    for (let i = 0; i < PAIRS.length; i++) if (PAIRS[i].above && !this.pairGains[i].staysAt(0)) return true;
    return false;
  }

  private movePairs(): void {
    const { context } = this;
    const { controls, routing } = context;
    let powerAround = 0;
    for (let i = 0; i < PAIRS.length; i++) {
      const pair = PAIRS[i];
      const amount = pairAmount(context, pair);
      const gain = amount && amount * (pair.above ? controls.gain(TOP_LEVEL) : shareOfLayer(routing.layout, pair));
      this.pairGains[i].moveTo(gain);
      if (!pair.above) powerAround += gain * gain;
    }
    this.keptInFront.moveTo(Math.max(0, 1 - Math.sqrt(powerAround)));
  }

  private playCentre(centre: Float32Array, rest: Channels): void {
    const { context, sum, lateSum } = this;
    plus.run(context.kernels, sum, rest[0], rest[1]);
    this.centreLine.write(sum);
    this.centreFollower.follow();
    this.centreTap.read(lateSum);
    this.centreGain.addTo(centre, lateSum);
  }

  private playSide(speakers: Channels, side: number, rest: Float32Array): void {
    const { kernels } = this.context;
    const { throughA, throughB } = this;
    this.banks.a.filter(throughA, this.histories[side]);
    minus.run(kernels, throughB, rest, throughA);
    withBanks.run(kernels, speakers[side], speakers[side], throughA, throughB, this.keptInFront.now);
    for (let i = 0; i < PAIRS.length; i++) {
      if (!PAIRS[i].above) this.pairGains[i].addTo(speakers[PAIRS[i].left + side], throughB);
    }
  }

  /** The front pair takes B, against the A below it, and the rear pair A. A pair between them takes half of each. */
  private playTops(speakers: Channels): void {
    const { has } = this.context.routing.layout;
    this.banks.topB.filter(this.throughB, this.difference.history);
    this.sendToTops(speakers, this.throughB, SPEAKER.Ltf, has[SPEAKER.Ltf] ? 0.5 : 1);
    if (!has[SPEAKER.Ltr]) return;
    this.banks.topA.filter(this.throughA, this.difference.history);
    this.sendToTops(speakers, this.throughA, SPEAKER.Ltr, 0.5);
  }

  private sendToTops(speakers: Channels, signal: Float32Array, leftIndex: number, shareOfMiddle: number): void {
    for (let i = 0; i < PAIRS.length; i++) {
      const { left, right } = PAIRS[i];
      if (left !== leftIndex && left !== SPEAKER.Ltm) continue;
      const share = left === leftIndex ? 1 : shareOfMiddle;
      this.pairGains[i].addTo(speakers[left], signal, share);
      this.pairGains[i].addTo(speakers[right], signal, share);
    }
  }
}
