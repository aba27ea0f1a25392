import { Clock } from '../../blocks/clock.ts';
import { type Channels, createChannels } from '../../blocks/context.ts';
import { Memory } from '../../blocks/memory.ts';
import { sanitise } from '../../blocks/sanitise.ts';
import { clamp } from '../../blocks/units.ts';
import { Evidence } from '../../faults/evidence.ts';
import { FAULTS, type Fault, RULES } from '../../faults/faults.ts';
import { FaultObserver, FRAMES_OBSERVED, FRAMES_PER_OBSERVATION } from '../../faults/observer.ts';
import type { Kernels } from '../../kernels/index.ts';
import type { Progress } from '../progress.ts';
import { type Recording, scan } from '../recording.ts';
import { tapesFor } from '../tapes.ts';
import { Smoother } from './smoother.ts';
import { Trajectory } from './trajectory.ts';

/** Each fault through a recording, and what speaks for its health. */
export type Trajectories = Readonly<Record<Fault, Trajectory> & { evidence: Evidence; ltRt: boolean }>;

/** A spot check has about so many observations, but they are no more frames apart than this: ten seconds. */
const SPOT_OBSERVATIONS = 64;
const LONGEST_GAP = 240;

/** In a stream of unknown length, the gaps start after so many observations, and then grow by so many frames. */
const CLOSE_OBSERVATIONS = 40;
const GAP_GROWTH = 4;

/** Finds the faults of a stereo recording, and when it has them. */
export class Survey {
  private readonly observer: FaultObserver;
  private readonly smoothers = FAULTS.map((fault) => new Smoother(RULES[fault]));
  private readonly evidence = new Evidence(new Memory(new Clock(1)), 1);
  private readonly pair: Channels;
  /** Frames of the observer: the next to look at, and how many more the next observation needs. */
  private next = 0;
  private wanted = FRAMES_PER_OBSERVATION;
  private observations = 0;

  /** A spot check looks at little of a long recording, so that it costs almost nothing. */
  constructor(
    private readonly kernels: Kernels,
    private readonly recording: Pick<Recording, 'sampleRateHz' | 'frames'>,
    private readonly ltRt = false,
    private readonly spotCheck = false,
  ) {
    this.observer = new FaultObserver({
      kernels,
      sampleRateHz: recording.sampleRateHz,
      tapes: tapesFor(kernels),
      memory: new Memory(new Clock(1)),
    });
    this.pair = createChannels(2, this.observer.frameSize);
  }

  static async of(kernels: Kernels, recording: Recording, progress: Progress, ltRt = false): Promise<Trajectories> {
    const survey = new Survey(kernels, recording, ltRt);
    let start = 0;
    await scan(recording, progress, (chunk) => {
      survey.take(chunk, start);
      start += chunk[0].length;
    });
    return survey.trajectories();
  }

  /** The next frame of the recording that it needs. */
  get nextFrame(): number {
    return this.next * this.observer.frameSize;
  }

  /** A chunk that starts with L and R. It passes over whatever it has seen before. */
  take(chunk: Channels, start: number): void {
    const { observer, pair } = this;
    const { frameSize } = observer;
    this.next = Math.max(this.next, Math.ceil(start / frameSize));
    for (
      let at = this.next * frameSize - start;
      at + frameSize <= chunk[0].length;
      at = this.next * frameSize - start
    ) {
      for (const [side, samples] of pair.entries()) samples.set(chunk[side].subarray(at, at + frameSize));
      sanitise(this.kernels, pair);
      observer.look(pair);
      this.next++;
      if (--this.wanted === 0) this.observe();
    }
  }

  trajectories(): Trajectories {
    const each = FAULTS.map((fault, i) => [fault, new Trajectory(this.smoothers[i].polylines())]);
    return { ...Object.fromEntries(each), evidence: this.evidence, ltRt: this.ltRt };
  }

  private observe(): void {
    const { observer } = this;
    observer.observe(this.ltRt);
    this.evidence.take(observer);
    const middle = Math.max(this.next - FRAMES_OBSERVED / 2, this.next / 2);
    for (const [i, fault] of FAULTS.entries()) {
      this.smoothers[i].take(observer.votes[fault], (middle * observer.frameSize) / this.recording.sampleRateHz);
    }
    this.observations++;
    const gap = this.spotCheck ? this.wantedGap() : 0;
    this.next += gap;
    this.wanted = gap > 0 ? FRAMES_OBSERVED : FRAMES_PER_OBSERVATION;
  }

  private wantedGap(): number {
    const evenGap = Math.floor(this.recording.frames / this.observer.frameSize / SPOT_OBSERVATIONS) - FRAMES_OBSERVED;
    return clamp(evenGap < Infinity ? evenGap : GAP_GROWTH * (this.observations - CLOSE_OBSERVATIONS), 0, LONGEST_GAP);
  }
}
