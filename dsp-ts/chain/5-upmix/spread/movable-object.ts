import { type Channels, createChannels } from '../../../blocks/context.ts';
import { CellFollower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { createRamps, Ramp } from '../../../blocks/ramp.ts';
import { Watch } from '../../../blocks/watch.ts';
import { bandPassGain } from '../../../filters/band-pass.ts';
import type { History } from '../../../filters/convolution.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { minus } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { scaledSum } from '../../../formulas/pair.ts';
import { SPEAKERS } from '../../../layouts.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { Panner } from './panner.ts';

const ON = parameterIndex('object');
const LOW = parameterIndex('object-low');
const HIGH = parameterIndex('object-high');
const X = parameterIndex('object-x');
const Y = parameterIndex('object-y');
const Z = parameterIndex('object-z');

const shares = formula((frequencyHz: number, oneEdgeHz: number, otherEdgeHz: number, on: number) => {
  const taken = on * bandPassGain(frequencyHz, Math.min(oneEdgeHz, otherEdgeHz), Math.max(oneEdgeHz, otherEdgeHz));
  return { taken, kept: 1 - taken };
});

/** A band that leaves the upmix as a mono sum, and is panned by amplitude alone. */
export class MovableObject extends Part<DesignerContext> {
  /** Per bin: what the object takes, and what stays in the upmix. */
  readonly shares = { taken: this.context.designer.grid.create(), kept: this.context.designer.grid.create() };

  private readonly onWatch = new Watch(this.context, [ON]);
  private readonly edges = new CellFollower(this.context, [LOW, HIGH]);
  private readonly panner = new Panner();
  private readonly fir = this.context.designer.createFir(this.context);
  private readonly share = new Ramp(this.context);
  private readonly gains = createRamps(this.context, SPEAKERS.length);
  private readonly band = createChannels(2, this.context.blockFrames);
  private readonly rest = createChannels(2, this.context.blockFrames);
  private readonly mono = new Float32Array(this.context.blockFrames);

  /** True if the shares have changed. */
  follow(): boolean {
    const { kernels, controls } = this.context;
    const { values } = controls;
    const { edges } = this;
    this.share.moveTo(values[ON]);
    const moved = edges.follow();
    if (!this.onWatch.changed() && !moved) return false;
    shares.run(kernels, this.shares, this.context.designer.grid.hz, edges.cells[0], edges.cells[1], values[ON]);
    this.fir.load(this.context.designer.tapsFor(this.shares.taken));
    return true;
  }

  /** Gives the aligned input without the object's band. */
  take(histories: readonly History[], aligned: Channels): Channels {
    const { kernels } = this.context;
    const { band, rest, mono } = this;
    if (this.share.staysAt(0)) return aligned;
    for (let side = 0; side < 2; side++) {
      this.fir.filter(band[side], histories[side]);
      minus.run(kernels, rest[side], aligned[side], band[side]);
    }
    scaledSum.run(kernels, mono, band[0], band[1], Math.SQRT1_2);
    return rest;
  }

  /** Adds what it took to the speakers. */
  place(speakers: Channels): void {
    const { mono, gains } = this;
    const { indices } = this.context.routing.layout;
    if (this.share.staysAt(0)) return;
    if (this.context.clock.starts) this.pan();
    for (let i = 0; i < indices.length; i++) gains[indices[i]].addTo(speakers[indices[i]], mono);
  }

  private pan(): void {
    const { controls, routing } = this.context;
    const { layout } = routing;
    const x = controls.fraction(X);
    const y = controls.fraction(Y);
    const z = controls.fraction(Z);
    for (let i = 0; i < layout.indices.length; i++) {
      const speakerIndex = layout.indices[i];
      this.gains[speakerIndex].moveTo(this.panner.gain(layout, speakerIndex, x, y, z));
    }
  }
}
