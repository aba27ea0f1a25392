import type { Channels } from '../blocks/context.ts';
import { Switch } from '../blocks/fade.ts';
import { Part } from '../blocks/part.ts';
import { TrueMagnitudes } from '../filters/between-samples.ts';
import { assign } from '../formulas/arithmetic.ts';
import { formula } from '../formulas/formula.ts';
import { SPEAKERS } from '../layouts.ts';
import { parameterIndex } from '../settings/parameters.ts';
import { FRAME } from './frame.ts';
import type { Tally } from './tally.ts';

const BYPASS = parameterIndex('bypass');
const FIRST = [0];

const cutOf = formula((gain: number) => 1 - gain);

/** The true peaks of the speakers and of a monitor, and the most that the limiter takes. Channels are by speaker index. */
export class OutputMeter extends Part {
  private readonly ofSpeakers = new TrueMagnitudes(this.context, SPEAKERS.length);
  private readonly monitoring = new Switch(this.context);
  private readonly ofMonitor = new TrueMagnitudes(this.monitoring.inside, this.context.routing.bus.indices.length);
  private readonly values = [new Float32Array(this.context.blockFrames)];

  takeSpeakers(speakers: Channels, tally: Tally): void {
    const { indices } = this.context.routing.layout;
    this.findMagnitudes(this.ofSpeakers, speakers, indices, indices.length);
    tally.raisePeaks(FRAME.truePeak, this.values, FIRST);
  }

  takeBus(outputs: Channels, limiterGain: Float32Array | undefined, tally: Tally): void {
    const { kernels, routing, controls } = this.context;
    const { values } = this;
    const channels = controls.values[BYPASS] === 1 ? 0 : routing.monitorChannels(controls.values);
    if (this.monitoring.follow(channels > 0)) {
      this.findMagnitudes(this.ofMonitor, outputs, routing.bus.indices, channels);
      tally.raisePeaks(FRAME.monitorTruePeak, values, FIRST);
    }
    if (!limiterGain) return;
    cutOf.run(kernels, values[0], limiterGain);
    tally.raisePeaks(FRAME.limiterCut, values, FIRST);
  }

  private findMagnitudes(finder: TrueMagnitudes, channels: Channels, indices: readonly number[], count: number): void {
    assign.run(this.context.kernels, this.values[0], 0);
    for (let i = 0; i < count; i++) finder.raise(this.values[0], i, channels[indices[i]]);
  }
}
