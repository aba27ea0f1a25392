import { type Channels, createChannels } from '../../blocks/context.ts';
import type { Kernels } from '../../kernels/index.ts';
import { type Layout, SPEAKERS } from '../../layouts.ts';
import { SpeechEar } from '../../meters/speech-ear.ts';
import { timingOf } from '../../timing.ts';
import { filterContext, Gatherer } from '../blockwise.ts';

/** How sure the speech model is that someone speaks, piece by piece of a recording. */
export class SpeechPresence {
  private readonly gatherer: Gatherer;
  private sum = 0;
  private count = 0;

  constructor(kernels: Kernels, sampleRateHz: number, layout: Layout) {
    const { blockFrames } = timingOf('studio', sampleRateHz);
    const context = filterContext(kernels, sampleRateHz, blockFrames);
    const ear = new SpeechEar(context);
    const block = createChannels(SPEAKERS.length, blockFrames);
    const taken = layout.indices.map((speakerIndex) => block[speakerIndex]);
    this.gatherer = new Gatherer(taken, () => {
      context.clock.advance(blockFrames);
      ear.take(block, layout);
      ear.listen();
      this.sum += ear.presence[0];
      this.count++;
    });
  }

  /** From 0 to 1: the mean over the model's frames that end in this piece, which is in the layout's order. */
  in(piece: Channels): number {
    this.sum = this.count = 0;
    this.gatherer.take(piece);
    return this.count && this.sum / this.count;
  }
}
