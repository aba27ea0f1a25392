import { type Channels, type Context, framesOf } from '../blocks/context.ts';
import type { CorrelationHold } from '../chain/2-mono-to-stereo/correlation-hold.ts';
import { SEAT, SOURCE_SEATS, SPEAKERS } from '../layouts.ts';
import { parameterIndex } from '../settings/parameters.ts';
import { FoldDownCheck } from './fold-down-check.ts';
import { FRAME } from './frame.ts';
import { Image } from './image.ts';
import { Loudness } from './loudness.ts';
import { Tally } from './tally.ts';

const BYPASS = parameterIndex('bypass');

/** A frame is the nearest whole number of blocks. */
const FRAME_MS = 20;

/** Listens at four points of the chain, and sums up what it hears in frames for the editor. It changes no sample. */
export class Meters {
  /** Complete after a pass that leaves its `seconds` above 0. */
  readonly frame = new Float32Array(FRAME.length);

  private readonly tally: Tally;
  private readonly image: Image;
  private readonly foldDown: FoldDownCheck;
  private readonly input: Loudness;
  private readonly output: Loudness;
  private readonly blocksPerFrame: number;
  /** Of this frame. It starts at −1: the first block only fills the delays. */
  private blocks = 0;

  constructor(private readonly context: Context) {
    this.tally = new Tally(context);
    this.image = new Image(context, this.tally);
    this.foldDown = new FoldDownCheck(context, this.tally);
    this.input = new Loudness(context, SOURCE_SEATS);
    this.output = new Loudness(context, SPEAKERS.length);
    this.blocksPerFrame = Math.max(1, Math.round(framesOf(context, FRAME_MS) / context.blockFrames));
  }

  reset(): void {
    this.image.reset();
    this.foldDown.reset();
    this.input.reset();
    this.output.reset();
    this.blocks = -1;
  }

  /** As it arrives. */
  takeSource(source: Channels): void {
    this.context.clock.stir();
    this.frame[FRAME.seconds] = 0;
    this.foldDown.takeSource(source);
    this.tally.readings[FRAME.inputLoudness] += this.input.energy(source, this.context.routing.pairedSource);
  }

  /** As the upmix gets it. */
  takeImage(source: Channels, hold: CorrelationHold): void {
    const { readings } = this.tally;
    this.image.take(source[SEAT.L], source[SEAT.R]);
    readings[FRAME.heldLambda] = hold.lambda;
    readings[FRAME.heldRho] = hold.rho;
    readings[FRAME.heldCorrelation] = hold.correlation;
  }

  /** Before the monitor. */
  takeSpeakers(speakers: Channels): void {
    if (!this.bypassed) this.measure(speakers);
  }

  /** At the end of the chain. In bypass, these are the speakers to show. */
  takeOutput(speakers: Channels): void {
    const { clock, routing, blockFrames } = this.context;
    const { tally } = this;
    const { room, bus } = routing;
    if (this.bypassed) {
      for (let i = 0; i < room.seats.length; i++) if (!bus.has[room.seats[i]]) speakers[room.seats[i]].fill(0);
      this.measure(speakers);
    }
    for (let side = 0; side < 2; side++) tally.raisePeak(FRAME.monitorPeaks + side, speakers[side]);
    if (clock.span[1] < blockFrames) return;
    if (++this.blocks === this.blocksPerFrame) {
      tally.complete(this.frame, this.blocks * blockFrames);
      this.blocks = 0;
    }
    if (this.blocks === 0) tally.clear();
  }

  private get bypassed(): boolean {
    return this.context.controls.values[BYPASS] === 1;
  }

  private measure(speakers: Channels): void {
    const { tally } = this;
    const { room } = this.context.routing;
    for (let i = 0; i < room.seats.length; i++) {
      const seat = room.seats[i];
      tally.addProduct(FRAME.powers + seat, speakers[seat], speakers[seat]);
      tally.raisePeak(FRAME.peaks + seat, speakers[seat]);
    }
    tally.readings[FRAME.outputLoudness] += this.output.energy(speakers, room);
    this.foldDown.takeSpeakers(speakers);
  }
}
