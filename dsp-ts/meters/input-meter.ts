import type { Channels } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { untaped } from '../blocks/sequencer.ts';
import { Presence } from '../detection/presence.ts';
import { MONO } from '../layouts.ts';
import { FRAME } from './frame.ts';

/** Shows which channels of the input bus carry sound, where that may differ from what the chain takes. */
export class InputMeter extends Part {
  private readonly presence = new Presence(this.context);
  private readonly raise = untaped(
    this.context,
    (readings: Float32Array, speakerIndex: number, level: Float32Array) => {
      const { kernels, clock } = this.context;
      kernels.peak(readings, FRAME.inputPeaks + speakerIndex, level, clock.span[0], clock.span[1]);
    },
  );

  take(inputs: Channels, readings: Float32Array): void {
    const { input, source } = this.context.routing;
    if (input === MONO || (input === source && inputs.length === 2)) return;
    for (let i = 0; i < inputs.length; i++) {
      this.raise(readings, input.indices[i], this.presence.weigh(input.indices[i], inputs[i]));
    }
  }
}
