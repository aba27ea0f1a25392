import { DialogueGate } from './dialogue-gate.ts';
import { Histogram, RELATIVE_GATE_LU } from './histogram.ts';
import { lufsOf } from './loudness.ts';

export const STEP_SECONDS = 0.1;
export const MOMENTARY_STEPS = 4;
export const SHORT_TERM_STEPS = 30;

/** Of the loudness range, from EBU Tech 3342. */
const RANGE_GATE_LU = -20;
const RANGE_SHARES = [0.1, 0.95];

/** What a loudness is measured over: the programme, or the time in which someone speaks, with or without the relative gate. */
export type Anchor = 'programme' | 'dialogue' | 'all dialogue';

/** Short-term and gated loudness, in LUFS, from a run of K-weighted mean squares. Not for the audio thread. */
export class Programme {
  readonly dialogue = new DialogueGate();

  /** The mean square of each recent step, the newest last. */
  private readonly steps: number[] = [];
  /** The same for the last gating block, each times its presence. */
  private readonly spoken: number[] = [];
  private stepPower = 0;
  private stepPresence = 0;
  private stepFilled = 0;
  private readonly blocks = new Histogram();
  private readonly shortTerms = new Histogram();

  /** `presence` is how sure the speech model is that someone speaks, from 0 to 1. */
  add(power: number, seconds: number, presence = 0): void {
    for (let left = seconds / STEP_SECONDS; left > 0; ) {
      const share = Math.min(left, 1 - this.stepFilled);
      this.stepPower += share * power;
      this.stepPresence += share * presence;
      this.stepFilled += share;
      left -= share;
      if (this.stepFilled > 1 - 1e-9) this.endStep();
    }
  }

  /** For the end of a file. Tech 3342 has half a window of silence follow it. */
  finish(): void {
    this.dialogue.finish();
    for (let silent = 1; this.hasShortTerm && silent <= SHORT_TERM_STEPS / 2; silent++) {
      const heard = SHORT_TERM_STEPS - silent;
      this.shortTerms.add((this.meanOfLast(heard) * heard) / SHORT_TERM_STEPS);
    }
  }

  /** Over the last three seconds. */
  get shortTerm(): number {
    return lufsOf(this.meanOfLast(SHORT_TERM_STEPS));
  }

  /** False in the first three seconds. */
  get hasShortTerm(): boolean {
    return this.steps.length === SHORT_TERM_STEPS;
  }

  /** Over everything so far, without its silences and quiet passages. */
  get integrated(): number {
    return this.integratedAfter(0);
  }

  /** What that would be, had the audio been this much louder. */
  integratedAfter(gainDb: number): number {
    return this.blocks.loudnessFrom(this.blocks.gateAt(RELATIVE_GATE_LU, gainDb)) + gainDb;
  }

  /** The loudness range, in LU. NaN for silence, and in the first three seconds. */
  rangeAfter(gainDb: number): number {
    const gateLufs = this.shortTerms.gateAt(RANGE_GATE_LU, gainDb);
    const [low, high] = RANGE_SHARES.map((share) => this.shortTerms.percentile(share, gateLufs));
    return high - low;
  }

  private endStep(): void {
    this.steps.push(this.stepPower);
    if (this.spoken.push(this.stepPower * this.stepPresence) > MOMENTARY_STEPS) this.spoken.shift();
    this.stepPower = this.stepPresence = this.stepFilled = 0;
    if (this.steps.length > SHORT_TERM_STEPS) this.steps.shift();
    if (this.steps.length >= MOMENTARY_STEPS) this.endBlock();
    if (this.hasShortTerm) this.shortTerms.add(this.meanOfLast(SHORT_TERM_STEPS));
  }

  private endBlock(): void {
    const power = this.meanOfLast(MOMENTARY_STEPS);
    const spoken = this.spoken.reduce((sum, each) => sum + each) / MOMENTARY_STEPS;
    this.blocks.add(power);
    this.dialogue.add({ power, presence: power && spoken / power });
  }

  private meanOfLast(count: number): number {
    const last = this.steps.slice(-count);
    return last.reduce((sum, power) => sum + power / last.length, 0);
  }
}
