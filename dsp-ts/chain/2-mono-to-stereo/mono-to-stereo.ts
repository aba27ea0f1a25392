import type { Channels, Context } from '../../blocks/context.ts';
import { Gate } from '../../blocks/fade.ts';
import { Part } from '../../blocks/part.ts';
import { formula } from '../../formulas/formula.ts';
import { MONO, SPEAKER } from '../../layouts.ts';
import { optionIndex, parameterIndex } from '../../settings/parameters.ts';
import { BandSplit } from './band-split.ts';
import { Dispersion } from './dispersion.ts';
import { LONGEST_REFLECTION_MS, VirtualPair } from './virtual-pair.ts';

const METHOD = parameterIndex('mono-method');
const AUTO = optionIndex('mono-method', 'auto');
const BANDS = optionIndex('mono-method', 'bands');
const ROOM = optionIndex('mono-method', 'room');

/** The narrowest band that the controls allow, 28 Hz wide, falls by 150 dB in this time. */
const BANDS_RING_OUT_MS = 200;

const fadedMid = formula((pair: readonly number[], fade: number) => ((pair[0] + pair[1]) / 2) * fade);

const withSide = formula((pair: readonly number[], side: number): readonly number[] => [
  pair[0] + side,
  pair[1] - side,
]);

/** Gives a pair a side signal that is made from its mid: L and R, or the surrounds of a bed. Their sum is untouched. */
export class MonoToStereo extends Part {
  private readonly bandsGate = new Gate(this.context, BANDS_RING_OUT_MS);
  private readonly bands = new BandSplit(this.bandsGate.inside);
  private readonly roomGate = new Gate(this.context, LONGEST_REFLECTION_MS);
  readonly room = new VirtualPair(this.roomGate.inside);
  private readonly dispersion = new Dispersion(this.context);
  private readonly mid = new Float32Array(this.context.blockFrames);
  private readonly side = new Float32Array(this.context.blockFrames);
  /** The channels that it works on, which `process` picks. */
  private readonly pair: Float32Array[] = [this.mid, this.side];

  constructor(context: Context) {
    super(context);
    // The meters show the hold even while the room is off.
    context.memory.onReset(() => this.roomGate.inside.memory.reset());
  }

  process(source: Channels): void {
    const { controls, routing } = this.context;
    if (routing.layout === MONO || (routing.fromBed && !routing.source.has[SPEAKER.Ls])) return;
    for (let side = 0; side < 2; side++) this.pair[side] = source[(routing.fromBed ? SPEAKER.Ls : SPEAKER.L) + side];
    const method = controls.values[METHOD];
    const split = method === BANDS || (method === AUTO && routing.source === MONO);
    if (this.bandsGate.follow(split)) this.widen(this.bands, this.bandsGate);
    if (this.roomGate.follow(method === ROOM)) this.widen(this.room, this.roomGate);
    this.dispersion.process(this.pair, method === ROOM);
  }

  /** Call it after the widener, so that the hold aims at what the upmix gets. */
  listen(): void {
    this.room.hold.listen(this.pair, this.roomGate.fade.to > 0);
  }

  private widen(maker: BandSplit | VirtualPair, gate: Gate): void {
    const { pair, mid, side } = this;
    fadedMid.run(this.context.kernels, mid, pair, gate.fade.now);
    maker.makeSide(side, mid);
    withSide.run(this.context.kernels, pair, pair, side);
  }
}
