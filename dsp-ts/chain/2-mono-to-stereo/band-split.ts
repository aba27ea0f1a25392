import { Follower } from '../../blocks/follower.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { Iir } from '../../filters/iir.ts';
import { assign } from '../../formulas/arithmetic.ts';
import { PARAMETERS, parameterIndex } from '../../settings/parameters.ts';

const COUNT = parameterIndex('bands-count');
const LOW = parameterIndex('bands-low');
const HIGH = parameterIndex('bands-high');
const DEPTH = parameterIndex('bands-depth');

const MOST_BANDS = PARAMETERS[COUNT].max;

/** Rounds of solving for the bands' gains. Each leaves a small share of the error. */
const ROUNDS = 4;

/** The bands end below this share of the sample rate. */
const HIGHEST_SHARE_OF_RATE = 0.42;

/**
 * Makes a side signal from mono: second-order bands, alternately in and out of phase. Added to the left and taken from
 * the right, it sends each band to one side and leaves L + R as it was. The band-passes of US6084970 add up only nearly
 * flat, and have no depth control; five bands come nearest to its octave spacing.
 */
export class BandSplit extends Part {
  private readonly follower = new Follower(this.context, [COUNT, LOW, HIGH], () => {
    const { clock, memory } = this.context;
    if (clock.following || memory.fresh) this.design();
    this.running = clock.following ? MOST_BANDS : this.count;
  });
  private readonly filters = Array.from({ length: MOST_BANDS }, () => new Iir(this.context, 1));
  private readonly corners = new Float64Array(MOST_BANDS);
  private readonly dampings = new Float64Array(MOST_BANDS);
  private readonly gains = new Float64Array(MOST_BANDS);
  /** A row for each band's centre: what divides every band's in-phase gain there. */
  private readonly divisors = new Float64Array(MOST_BANDS * MOST_BANDS);
  private readonly depth = new Ramp(this.context);
  private readonly band = new Float32Array(this.context.blockFrames);
  /** While the bands move, the silent ones run too, so that one tape serves any count. */
  private running = 0;

  private get count(): number {
    return Math.round(this.context.controls.values[COUNT]);
  }

  makeSide(side: Float32Array, mid: Float32Array): void {
    const { kernels, controls } = this.context;
    this.follower.follow();
    this.depth.moveTo(controls.fraction(DEPTH));
    assign.run(kernels, side, 0);
    for (let i = 0; i < this.running; i++) {
      this.filters[i].filter(this.band, mid);
      this.depth.addTo(side, this.band);
    }
  }

  private design(): void {
    const { controls, sampleRateHz } = this.context;
    const { filters, corners, dampings, gains, count } = this;
    const highHz = Math.min(controls.values[HIGH], HIGHEST_SHARE_OF_RATE * sampleRateHz);
    const lowHz = Math.min(controls.values[LOW], highHz / 2);
    const ratio = (highHz / lowHz) ** (1 / count);
    for (let band = 0; band < count; band++) {
      const lower = filters[band].warp(lowHz * ratio ** band);
      const upper = filters[band].warp(lowHz * ratio ** (band + 1));
      corners[band] = Math.sqrt(lower * upper);
      dampings[band] = (upper - lower) / corners[band];
    }
    this.solveGains(count);
    for (let band = 0; band < filters.length; band++) {
      if (band < count) filters[band].tune(0, corners[band], dampings[band], 0, gains[band] * dampings[band], 0);
      else filters[band].tuneFlat(0, 0);
    }
  }

  /** Neighbours overlap, and pull each other toward the middle. These gains put each band's centre fully to its side. */
  private solveGains(count: number): void {
    const { corners, dampings, gains, divisors } = this;
    for (let band = 0, at = 0; band < count; band++) {
      for (let other = 0; other < count; other++) {
        const ratio = corners[band] / corners[other];
        const detuning = (ratio - 1 / ratio) / dampings[other];
        divisors[at++] = 1 + detuning * detuning;
      }
    }
    gains.fill(0);
    for (let step = 0; step < ROUNDS * count; step++) {
      const band = step % count;
      let inPhase = 0;
      for (let other = 0, at = band * count; other < count; ) inPhase += gains[other++] / divisors[at++];
      gains[band] += (band % 2 === 0 ? 1 : -1) - inPhase;
    }
  }
}
