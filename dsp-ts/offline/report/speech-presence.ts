import { type Channels, createChannels } from '../../blocks/context.ts';
import { routine } from '../../blocks/sequencer.ts';
import type { Kernels } from '../../kernels/index.ts';
import { type Layout, SPEAKERS } from '../../layouts.ts';
import { VoiceActivity } from '../../meters/voice-activity.ts';
import { timingOf } from '../../timing.ts';
import { BlockBuffer, filterContext } from '../blockwise.ts';
import { tapesFor } from '../tapes.ts';

/** How sure the speech model is that someone speaks, piece by piece of a recording. */
export class SpeechPresence {
  private readonly buffer: BlockBuffer;
  private sum = 0;
  private count = 0;
  private songFrames = 0;
  private frames = 0;

  constructor(kernels: Kernels, sampleRateHz: number, layout: Layout) {
    const { blockFrames } = timingOf('studio', sampleRateHz);
    const context = filterContext(kernels, sampleRateHz, blockFrames);
    const tapes = tapesFor(kernels);
    const voiceActivity = new VoiceActivity({ ...context, tapes });
    const block = createChannels(SPEAKERS.length, blockFrames);
    const taken = layout.indices.map((speakerIndex) => block[speakerIndex]);
    const takeBlock = routine({ tapes }, () => voiceActivity.take(block, layout));
    this.buffer = new BlockBuffer(taken, () => {
      context.clock.advance(blockFrames);
      takeBlock();
      voiceActivity.listen();
      this.sum += voiceActivity.presence[0];
      this.count++;
      this.songFrames += voiceActivity.song[0];
      this.frames++;
    });
  }

  /** Of all the time so far, from 0 to 1. Instruments that play like a singer count too. */
  get songShare(): number {
    return this.frames && this.songFrames / this.frames;
  }

  /** From 0 to 1: the mean over the model's frames that end in this piece, which is in the layout's order. */
  in(piece: Channels): number {
    this.sum = this.count = 0;
    this.buffer.take(piece);
    return this.count && this.sum / this.count;
  }
}
