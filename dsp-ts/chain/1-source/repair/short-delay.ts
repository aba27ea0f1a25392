// A fractional delay is a sinc with taps before its centre. A very short delay has no time for those, and simply
// cutting them off would colour the whole band. So the sinc is low-passed, cut, and passed through the inverse of the
// low-pass. That is the Wiener-Hopf solution: it has the least error by the low-pass's weighting, and moves the rest to
// the top of the band.

import { createChannels } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { glide } from '../../../blocks/ramp.ts';
import { clamp } from '../../../blocks/units.ts';
import { delayTap } from '../../../faults/correction.ts';
import { LONGEST_SKEW_US } from '../../../faults/faults.ts';
import { assign } from '../../../formulas/arithmetic.ts';

/** The low-pass has one pair of zeros, near the top of the band. */
const ZERO_RADIUS = 0.75;
const ZERO_RADIANS = 0.88 * Math.PI;
const LOW_PASS = Float32Array.of(1, -2 * ZERO_RADIUS * Math.cos(ZERO_RADIANS), ZERO_RADIUS ** 2);

/** The half-length of the sinc. The low-pass's inverse has died away by then too. */
const REACH_FRAMES = 24;

/** A crossfade between delays that are further apart would dull the sound while it lasts. */
const STEP_US = 21;

const inverseTap = (tap: number): number =>
  (ZERO_RADIUS ** tap * Math.sin((tap + 1) * ZERO_RADIANS)) / Math.sin(ZERO_RADIANS);

/** Delays a signal by up to the longest skew, with no latency of its own. It belongs in `untaped` script. */
export class ShortDelay extends Part {
  private readonly stepFrames = 1e-6 * STEP_US * this.context.sampleRateHz;
  private readonly count = Math.ceil(1e-6 * LONGEST_SKEW_US * this.context.sampleRateHz) + REACH_FRAMES;
  private readonly signal = this.context.memory.floats(this.count - 1 + this.context.blockFrames);
  private readonly former = new Float32Array(this.context.blockFrames);
  /** The last block's taps, and this block's. */
  private readonly taps = createChannels(2, this.count);
  private readonly state = this.context.memory.keep({ from: 0, to: 0 });

  /** The ideal taps start as far before tap 0 as the low-pass reaches. */
  private readonly places = new Float32Array(this.count + 2).map((_, i) => i - 2);
  private readonly ideal = this.places.slice();
  private readonly paddedCut = new Float32Array(2 * this.count - 1);
  private readonly cut = this.paddedCut.subarray(-this.count);
  private readonly inverse = this.cut.map((_, tap) => (tap < 2 * REACH_FRAMES ? inverseTap(tap) : 0));
  private readonly allTaps = Int32Array.of(0, this.count);

  /** In a block's first pass. */
  moveToward(delayFrames: number): void {
    const { kernels } = this.context;
    const { state, taps, stepFrames } = this;
    state.from = state.to;
    state.to = clamp(delayFrames, state.from - stepFrames, state.from + stepFrames);
    if (state.to === state.from) return;
    assign.run(kernels, taps[0], taps[1]);
    delayTap.run(kernels, this.ideal, this.places, state.to, REACH_FRAMES);
    kernels.convolve(this.cut, this.ideal, LOW_PASS, this.allTaps);
    kernels.convolve(taps[1], this.paddedCut, this.inverse, this.allTaps);
  }

  process(out: Float32Array, block: Float32Array): void {
    const { kernels, clock } = this.context;
    const { state, taps, former } = this;
    kernels.slide(this.signal, block, clock.span);
    this.read(out, block, state.to, taps[1]);
    if (state.to === state.from) return;
    this.read(former, block, state.from, taps[0]);
    glide.run(kernels, out, former, out, clock.progress);
  }

  private read(out: Float32Array, block: Float32Array, delayFrames: number, taps: Float32Array): void {
    const { kernels, clock } = this.context;
    if (delayFrames === 0) assign.run(kernels, out, block);
    else kernels.convolve(out, this.signal, taps, clock.tiles);
  }
}
