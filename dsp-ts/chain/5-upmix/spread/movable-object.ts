import { type Channels, createChannels } from '../../../blocks/context.ts';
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
import { panGain } from './panner.ts';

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

  private readonly bandWatch = new Watch(this.context, [ON, LOW, HIGH]);
  private readonly placeWatch = new Watch(this.context, [X, Y, Z]);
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
    this.share.moveTo(values[ON]);
    if (!this.bandWatch.changed()) return false;
    shares.run(kernels, this.shares, this.context.designer.grid.hz, values[LOW], values[HIGH], values[ON]);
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
    const { controls, routing } = this.context;
    const { mono, gains } = this;
    if (this.share.staysAt(0)) return;
    const moved = this.placeWatch.changed();
    const { layout } = routing;
    for (let i = 0; i < layout.indices.length; i++) {
      const speakerIndex = layout.indices[i];
      const gain = gains[speakerIndex];
      gain.moveTo(
        moved
          ? panGain(layout, speakerIndex, controls.fraction(X), controls.fraction(Y), controls.fraction(Z))
          : gain.to,
      );
      gain.addTo(speakers[speakerIndex], mono);
    }
  }
}
