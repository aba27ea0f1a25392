import type { Channels } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { untaped } from '../blocks/sequencer.ts';
import { Evidence } from './evidence.ts';
import { FAULTS, HEALTHY, RULES } from './faults.ts';
import { History } from './history.ts';
import { FaultObserver, FRAMES_PER_OBSERVATION } from './observer.ts';
import { FaultTracker } from './tracker.ts';

/** Evidence fades over about ten seconds. */
const EVIDENCE_KEPT = 0.987;

/** Most faults have shown after so many observations with sound: about six seconds. */
const LISTENING_OBSERVATIONS = 48;

/** Listens to a stereo pair as it plays, and keeps its faults up to date. */
export class FaultWatch extends Part {
  private readonly history = new History(this.context);
  private readonly inside = this.history.inside;
  /** They change only in a block's first pass, and from a tape too. */
  readonly faults = this.inside.memory.keep({ ...HEALTHY });
  /**
   * `undecided` has a bit for each of `FAULTS` that is neither found nor ruled out. `listening` is 1 while there is such
   * a fault and it is too soon to say that the sound can't decide. `faintDb` is as in `Evidence`.
   */
  readonly status = this.inside.memory.keep({ undecided: 2 ** FAULTS.length - 1, listening: 1, faintDb: 0 });

  private readonly observer = new FaultObserver(this.inside);
  private readonly evidence = new Evidence(this.inside.memory, EVIDENCE_KEPT);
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
    this.weighEvidence();
  }

  private weighEvidence(): void {
    const { evidence, status, faults } = this;
    evidence.take(this.observer);
    status.undecided = 0;
    for (let i = 0; i < FAULTS.length; i++) {
      const open = faults[FAULTS[i]] === 0 && (this.trackers[i].suspects || !evidence.rulesOut(FAULTS[i]));
      if (open) status.undecided |= 1 << i;
    }
    status.listening = status.undecided !== 0 && evidence.observations < LISTENING_OBSERVATIONS ? 1 : 0;
    status.faintDb = evidence.faintDb;
  }
}
