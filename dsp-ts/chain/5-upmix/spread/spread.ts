import { type Channels, type Context, createChannels, framesOf, resetAll } from '../../../blocks/context.ts';
import { DelayLine, Tap } from '../../../blocks/delay-line.ts';
import { Gate } from '../../../blocks/fade.ts';
import { createRamps, Ramp } from '../../../blocks/ramp.ts';
import type { History } from '../../../filters/convolution.ts';
import type { FirDesigner } from '../../../filters/fir-designer.ts';
import { SEAT } from '../../../layouts.ts';
import { PARAMETERS, parameterIndex } from '../../../settings/parameters.ts';
import { PAIRS, pairAmount, shareOfLayer } from '../pairs.ts';
import type { BankFilters } from './bank-filters.ts';
import { Difference } from './difference.ts';
import { MovableObject } from './movable-object.ts';

const CENTRE_AMOUNT = parameterIndex('centre-amount');
const CENTRE_LEVEL = parameterIndex('spread-centre-level');
const CENTRE_DELAY = parameterIndex('spread-centre-delay');
const TOP_LEVEL = parameterIndex('spread-height-level');

/** For the centre's delay, and for the recursive high-pass of the tops. */
const RING_OUT_MS = 20;

/** The A/B upmix: each side's bank A in front and its bank B behind, and R − L through the opposite banks above. */
export class Spread {
  private readonly gate: Gate;
  private readonly object: MovableObject;
  private readonly histories: readonly History[];
  private readonly lines: readonly DelayLine[];
  private readonly difference: Difference;
  private readonly centreLine: DelayLine;
  private readonly centreTap: Tap;
  private readonly centreGain: Ramp;
  private readonly pairGains: readonly Ramp[];
  /** The share of bank B that no speaker around takes. */
  private readonly keptInFront: Ramp;
  private readonly parts: readonly { reset(): void }[];
  private readonly rest: Channels;
  private readonly work: Float32Array;
  private topsHeard = false;

  constructor(
    private readonly context: Context,
    designer: FirDesigner,
    private readonly banks: BankFilters,
  ) {
    this.gate = new Gate(context, RING_OUT_MS);
    this.object = new MovableObject(context, designer);
    this.rest = createChannels(2, context.blockFrames);
    this.work = new Float32Array(context.blockFrames);
    this.histories = this.rest.map(() => designer.createHistory(context));
    this.lines = this.rest.map(() => new DelayLine(context, context.latencyFrames));
    this.difference = new Difference(context, designer);
    this.centreLine = new DelayLine(context, framesOf(context, PARAMETERS[CENTRE_DELAY].max));
    this.centreTap = new Tap(context, this.centreLine);
    this.centreGain = new Ramp(context);
    this.pairGains = createRamps(context, PAIRS.length);
    this.keptInFront = new Ramp(context);
    this.parts = [
      ...[banks, this.object, ...this.histories, ...this.lines, this.difference],
      ...[this.centreLine, this.centreTap, this.centreGain, ...this.pairGains, this.keptInFront],
    ];
  }

  reset(): void {
    this.gate.reset();
  }

  /** Adds to the speakers. */
  process(speakers: Channels, source: Channels, on: boolean): void {
    const { gate, rest } = this;
    const { clock, routing } = this.context;
    if (!gate.follow(on)) return;
    clock.stir();
    if (gate.opens) resetAll(this.parts);
    if (clock.starts) this.followControls();
    const hasTops = routing.room.has[SEAT.Ltf] || routing.room.has[SEAT.Ltm];

    for (let side = 0; side < 2; side++) gate.fade.scale(rest[side], source[side]);
    this.banks.follow(rest[0], rest[1], this.object.kept, this.object.follow());
    if (hasTops) this.difference.write(rest[1], rest[0]);
    for (let side = 0; side < 2; side++) {
      this.histories[side].write(rest[side]);
      this.lines[side].align(rest[side], rest[side]);
    }
    this.object.play(speakers, this.histories, rest);
    if (routing.room.has[SEAT.C]) this.playCentre(speakers[SEAT.C]);
    for (let side = 0; side < 2; side++) this.playSide(speakers, side);
    if (this.topsHeard) this.playTops(speakers);
  }

  private followControls(): void {
    const { context } = this;
    const { controls, routing } = context;
    let powerAround = 0;
    this.topsHeard = false;
    for (let i = 0; i < PAIRS.length; i++) {
      const pair = PAIRS[i];
      const amount = pairAmount(context, pair);
      const gain = amount && amount * (pair.above ? controls.gain(TOP_LEVEL) : shareOfLayer(routing.room, pair));
      this.pairGains[i].moveTo(gain);
      if (pair.above) this.topsHeard ||= !this.pairGains[i].staysAt(0);
      else powerAround += gain * gain;
    }
    this.keptInFront.moveTo(Math.max(0, 1 - Math.sqrt(powerAround)));
    this.centreGain.moveTo(controls.gain(CENTRE_LEVEL) * controls.fraction(CENTRE_AMOUNT));
  }

  private playCentre(centre: Float32Array): void {
    const { context, work } = this;
    context.kernels.add(work, this.rest[0], this.rest[1]);
    this.centreLine.write(work);
    this.centreTap.read(work, framesOf(context, context.controls.values[CENTRE_DELAY]));
    this.centreGain.addTo(centre, work);
  }

  private playSide(speakers: Channels, side: number): void {
    const { kernels } = this.context;
    const { work } = this;
    this.banks.a.filter(work, this.histories[side]);
    kernels.add(speakers[side], speakers[side], work);
    kernels.subtract(work, this.rest[side], work);
    this.keptInFront.addTo(speakers[side], work);
    for (let i = 0; i < PAIRS.length; i++) {
      if (!PAIRS[i].above) this.pairGains[i].addTo(speakers[side === 0 ? PAIRS[i].left : PAIRS[i].right], work);
    }
  }

  /** The front pair takes B, against the A below it, and the rear pair A. A pair between them takes half of each. */
  private playTops(speakers: Channels): void {
    const { has } = this.context.routing.room;
    this.banks.topB.filter(this.work, this.difference.history);
    this.sendToTops(speakers, SEAT.Ltf, has[SEAT.Ltf] ? 0.5 : 1);
    if (!has[SEAT.Ltr]) return;
    this.banks.topA.filter(this.work, this.difference.history);
    this.sendToTops(speakers, SEAT.Ltr, 0.5);
  }

  private sendToTops(speakers: Channels, leftSeat: number, shareOfMiddle: number): void {
    for (let i = 0; i < PAIRS.length; i++) {
      const { left, right } = PAIRS[i];
      if (left !== leftSeat && left !== SEAT.Ltm) continue;
      const share = left === leftSeat ? 1 : shareOfMiddle;
      this.pairGains[i].addTo(speakers[left], this.work, share);
      this.pairGains[i].addTo(speakers[right], this.work, share);
    }
  }
}
