import { sphericalHarmonics } from '../../ambisonics.ts';
import { BEARINGS, bearingIn, PLACED_PAIRS } from '../../bearings.ts';
import { type Channels, createChannels } from '../../blocks/context.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { scratchChannels } from '../../blocks/shared.ts';
import { assign, plusScaled } from '../../formulas/arithmetic.ts';
import { sumAndDifference } from '../../formulas/pair.ts';
import { SPEAKER } from '../../layouts.ts';

const GAINS = Object.fromEntries(
  Object.entries(BEARINGS).map(([bearing, [azimuth, elevation]]) => [bearing, sphericalHarmonics(azimuth, elevation)]),
);

/** These channels change sign between left and right, so they take a pair's difference. The others take its sum. */
const ODD_CHANNELS = [1, 4, 5, 9, 10, 11];

/** Less is the rounding error of a zero. */
const LEAST_GAIN = 1e-9;

/** Replaces the output bus with AmbiX, in which each speaker is a plane wave from its direction. */
export class AmbisonicEncoder extends Part {
  private readonly field = scratchChannels(this.context, 'bus', this.context.routing.bus.indices.length);
  private readonly sumAndDifference = createChannels(2, this.context.blockFrames);
  private readonly lfeGain = new Ramp(this.context);

  process(speakers: Channels, lfePlaybackGain: number): void {
    const { kernels, routing } = this.context;
    const { layout, bus } = routing;
    const { field, sumAndDifference: both } = this;
    for (let acn = 0; acn < field.length; acn++) assign.run(kernels, field[acn], 0);
    for (let i = 0; i < PLACED_PAIRS.length; i++) {
      const left = PLACED_PAIRS[i].speakerIndex;
      if (!layout.has[left]) continue;
      sumAndDifference.run(kernels, both, speakers[left], speakers[left + 1], 1);
      this.add(GAINS[bearingIn(layout, PLACED_PAIRS[i])], both[0], both[1]);
    }
    if (layout.has[SPEAKER.C]) this.add(GAINS.centre, speakers[SPEAKER.C], speakers[SPEAKER.C]);
    // The LFE has no direction. Left out, it would take redirected bass and a bed's effects with it.
    this.lfeGain.moveTo(lfePlaybackGain);
    if (layout.has[SPEAKER.LFE]) this.lfeGain.addTo(field[0], speakers[SPEAKER.LFE]);
    for (let acn = 0; acn < field.length; acn++) assign.run(kernels, speakers[bus.indices[acn]], field[acn]);
  }

  private add(gains: readonly number[], sum: Float32Array, difference: Float32Array): void {
    const { kernels, routing } = this.context;
    const { field } = this;
    for (let acn = 0; acn < routing.ambisonicChannels; acn++) {
      if (Math.abs(gains[acn]) < LEAST_GAIN) continue;
      plusScaled.run(kernels, field[acn], field[acn], ODD_CHANNELS.includes(acn) ? difference : sum, gains[acn]);
    }
  }
}
