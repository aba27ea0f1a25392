import { type Channels, type Context, createChannels, resetAll } from '../../../blocks/context.ts';
import { createRamps, Ramp } from '../../../blocks/ramp.ts';
import { Watch } from '../../../blocks/watch.ts';
import type { History } from '../../../filters/convolution.ts';
import type { Fir } from '../../../filters/fir.ts';
import type { FirDesigner } from '../../../filters/fir-designer.ts';
import { SPEAKERS } from '../../../layouts.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { panGain } from './panner.ts';

const ON = parameterIndex('object');
const LOW = parameterIndex('object-low');
const HIGH = parameterIndex('object-high');
const X = parameterIndex('object-x');
const Y = parameterIndex('object-y');
const Z = parameterIndex('object-z');

const EDGE_ORDER = 8;

/** A band that leaves the upmix as a mono sum, and is panned by amplitude alone. */
export class MovableObject {
  /** Per bin: the share that stays in the upmix. */
  readonly kept: Float32Array;

  private readonly bandWatch: Watch;
  private readonly placeWatch: Watch;
  private readonly fir: Fir;
  private readonly share: Ramp;
  private readonly gains: readonly Ramp[];
  private readonly band: Channels;
  private readonly work: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly designer: FirDesigner,
  ) {
    this.kept = designer.grid.create();
    this.bandWatch = new Watch(context, [ON, LOW, HIGH]);
    this.placeWatch = new Watch(context, [X, Y, Z]);
    this.fir = designer.createFir(context);
    this.share = new Ramp(context);
    this.gains = createRamps(context, SPEAKERS.length);
    this.band = createChannels(2, context.blockFrames);
    this.work = designer.grid.create();
  }

  reset(): void {
    this.bandWatch.reset();
    this.placeWatch.reset();
    this.fir.reset();
    this.share.reset();
    resetAll(this.gains);
  }

  /** True if `kept` has changed. */
  follow(): boolean {
    const { kernels, controls } = this.context;
    const { kept, work } = this;
    const { grid } = this.designer;
    this.share.moveTo(controls.values[ON]);
    if (!this.bandWatch.changed()) return false;
    grid.highPass(work, Math.min(controls.values[LOW], controls.values[HIGH]), EDGE_ORDER);
    grid.highPass(kept, Math.max(controls.values[LOW], controls.values[HIGH]), EDGE_ORDER);
    kernels.mix(work, work, this.share.to, kept, -this.share.to);
    this.fir.load(this.designer.tapsFor(work));
    kernels.scale(kept, work, -1, 1);
    return true;
  }

  /** Adds the object to the speakers, and takes its band out of the aligned input in `rest`. */
  play(speakers: Channels, histories: readonly History[], rest: Channels): void {
    const { kernels, controls, routing } = this.context;
    const { band, gains } = this;
    if (this.share.staysAt(0)) {
      this.placeWatch.reset();
      return;
    }
    for (let side = 0; side < 2; side++) {
      this.fir.filter(band[side], histories[side]);
      kernels.subtract(rest[side], rest[side], band[side]);
    }
    kernels.mix(band[0], band[0], Math.SQRT1_2, band[1], Math.SQRT1_2);
    const moved = this.placeWatch.changed();
    const { room } = routing;
    for (let i = 0; i < room.seats.length; i++) {
      const seat = room.seats[i];
      const gain = gains[seat];
      gain.moveTo(
        moved ? panGain(room, seat, controls.fraction(X), controls.fraction(Y), controls.fraction(Z)) : gain.to,
      );
      gain.addTo(speakers[seat], band[0]);
    }
  }
}
