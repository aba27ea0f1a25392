import type { Channels, Context } from '../../blocks/context.ts';
import { Gate } from '../../blocks/fade.ts';
import { MONO, SEAT } from '../../layouts.ts';
import { optionIndex, parameterIndex } from '../../settings/parameters.ts';
import { BandSplit } from './band-split.ts';
import type { CorrelationHold } from './correlation-hold.ts';
import { Dispersion } from './dispersion.ts';
import { LONGEST_REFLECTION_MS, VirtualPair } from './virtual-pair.ts';

const METHOD = parameterIndex('mono-method');
const AUTO = optionIndex('mono-method', 'auto');
const BANDS = optionIndex('mono-method', 'bands');
const ROOM = optionIndex('mono-method', 'room');

/** The narrowest band that the controls allow, 28 Hz wide, falls by 150 dB in this time. */
const BANDS_RING_OUT_MS = 200;

interface SideMaker {
  reset(): void;
  addSide(side: Float32Array, mid: Float32Array): void;
}

/** Gives a pair a side signal that is made from its mid: L and R, or the surrounds of a bed. Their sum is untouched. */
export class MonoToStereo {
  private readonly bands: BandSplit;
  private readonly bandsGate: Gate;
  private readonly room: VirtualPair;
  private readonly roomGate: Gate;
  private readonly dispersion: Dispersion;
  private readonly mid: Float32Array;
  private readonly side: Float32Array;
  /** The dispersion never outlasts the room. */
  private running = false;

  constructor(private readonly context: Context) {
    this.bands = new BandSplit(context);
    this.bandsGate = new Gate(context, BANDS_RING_OUT_MS);
    this.room = new VirtualPair(context);
    this.roomGate = new Gate(context, LONGEST_REFLECTION_MS);
    this.dispersion = new Dispersion(context);
    this.mid = new Float32Array(context.blockFrames);
    this.side = new Float32Array(context.blockFrames);
  }

  get hold(): CorrelationHold {
    return this.room.hold;
  }

  reset(): void {
    this.bandsGate.reset();
    this.roomGate.reset();
    this.dispersion.reset();
    this.hold.reset();
  }

  process(source: Channels): void {
    const { clock, controls, routing } = this.context;
    if (!(this.running || clock.starts) || routing.room === MONO) return;
    this.running = false;
    const method = controls.values[METHOD];
    const left = source[this.leftSeat];
    const right = source[this.leftSeat + 1];
    const split = method === BANDS || (method === AUTO && routing.source === MONO);
    if (this.bandsGate.follow(split)) this.widen(left, right, this.bands, this.bandsGate);
    if (this.roomGate.follow(method === ROOM)) this.widen(left, right, this.room, this.roomGate);
    this.dispersion.process(left, right, method === ROOM);
  }

  /** Call it after the widener, so that the hold aims at what the upmix gets. */
  listen(source: Channels): void {
    if (this.roomGate.fade.to > 0) this.hold.listen(source[this.leftSeat], source[this.leftSeat + 1]);
  }

  private get leftSeat(): number {
    return this.context.routing.fromBed ? SEAT.Ls : SEAT.L;
  }

  private widen(left: Float32Array, right: Float32Array, maker: SideMaker, gate: Gate): void {
    const { kernels } = this.context;
    const { mid, side } = this;
    this.context.clock.stir();
    this.running = true;
    if (gate.opens) maker.reset();
    kernels.mix(mid, left, 0.5, right, 0.5);
    gate.fade.scale(mid, mid);
    side.fill(0);
    maker.addSide(side, mid);
    kernels.add(left, left, side);
    kernels.subtract(right, right, side);
  }
}
