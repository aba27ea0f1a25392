import type { Channels } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { untaped } from '../blocks/sequencer.ts';
import { FAULTS, HEALTHY, RULES } from './faults.ts';
import { History } from './history.ts';
import { FaultObserver, FRAMES_PER_OBSERVATION } from './observer.ts';
import { FaultTracker } from './tracker.ts';

/** Listens to a stereo pair as it plays, and keeps its faults up to date. */
export class FaultWatch extends Part {
  private readonly history = new History(this.context);
  private readonly inside = this.history.inside;
  /** They change only in a block's first pass, and from a tape too. */
  readonly faults = this.inside.memory.keep({ ...HEALTHY });

  private readonly observer = new FaultObserver(this.inside);
  private readonly trackers = FAULTS.map((fault) => new FaultTracker(this.inside.memory, RULES[fault]));
  private readonly signals = [0, 1].map(() => this.inside.memory.floats(this.observer.frameSize));
  private readonly blocksPerFrame = this.observer.frameSize / this.context.blockFrames;
  private readonly count = this.inside.memory.keep({ blocks: 0, frames: 0 });
  private readonly startBlock = untaped(this.context, () => this.inspect());

  take(pair: Channels): void {
    const { kernels, clock } = this.context;
    if (clock.starts) this.startBlock();
    for (let side = 0; side < 2; side++) kernels.slide(this.signals[side], pair[side], clock.span);
  }

  private inspect(): void {
    const { observer, count } = this;
    this.history.follow();
    if (count.blocks++ < this.blocksPerFrame) return;
    count.blocks = 1;
    observer.look(this.signals);
    if (++count.frames < FRAMES_PER_OBSERVATION) return;
    count.frames = 0;
    observer.observe(this.context.routing.matrix.decodes);
    const seconds = (FRAMES_PER_OBSERVATION * observer.frameSize) / this.context.sampleRateHz;
    for (let i = 0; i < FAULTS.length; i++) {
      this.faults[FAULTS[i]] = this.trackers[i].take(observer.votes[FAULTS[i]], seconds);
    }
  }
}
