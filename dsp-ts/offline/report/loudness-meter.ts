import { Clock } from '../../blocks/clock.ts';
import { type Channels, createChannels } from '../../blocks/context.ts';
import { Memory } from '../../blocks/memory.ts';
import type { Kernels } from '../../kernels/index.ts';
import { type Layout, SPEAKERS } from '../../layouts.ts';
import { Loudness, lufsOf } from '../../meters/loudness.ts';
import { ABSOLUTE_GATE_LUFS, MOMENTARY_STEPS, Programme, STEP_SECONDS } from '../../meters/programme.ts';

/** A timeline has at least half as many points, unless the audio is shorter than a minute. */
const MOST_POINTS = 1200;

/** A gain moves quiet passages across the absolute gate, which changes the gain that is needed, by less each time. */
const GATE_ROUNDS = 8;

/** The BS.1770 loudness of a whole programme, in LUFS. Its memory doesn't grow with the length. */
export class LoudnessMeter {
  highestShortTerm = -Infinity;
  /** The short-term loudness as [seconds, LUFS]. */
  timeline: [number, number][] = [];

  private readonly programme = new Programme();
  private readonly clock: Clock;
  private readonly loudness: Loudness;
  /** One gating step, by seat. */
  private readonly step: Channels;
  private filled = 0;
  private steps = 0;
  private stepsPerPoint = 1;
  private energy = 0;
  private frames = 0;

  constructor(
    kernels: Kernels,
    private readonly sampleRateHz: number,
    private readonly layout: Layout,
  ) {
    const blockFrames = Math.round(sampleRateHz * STEP_SECONDS);
    this.clock = new Clock(blockFrames);
    this.loudness = new Loudness(
      { kernels, clock: this.clock, memory: new Memory(this.clock), blockFrames, sampleRateHz },
      SPEAKERS.length,
    );
    this.step = createChannels(SPEAKERS.length, blockFrames);
  }

  /** In the layout's order, and of any length. */
  take(channels: Channels): void {
    for (let from = 0; from < channels[0].length; ) {
      const to = Math.min(channels[0].length, from + this.step[0].length - this.filled);
      for (const [i, seat] of this.layout.seats.entries()) {
        this.step[seat].set(channels[i].subarray(from, to), this.filled);
      }
      this.filled += to - from;
      from = to;
      if (this.filled === this.step[0].length) this.endStep();
    }
  }

  finish(): void {
    if (this.filled > 0) this.endStep();
  }

  /** Gated; −∞ if nothing passes the gate. */
  get integrated(): number {
    return this.integratedAfter(0);
  }

  /** The gain in dB that gives this integrated loudness. */
  gainTo(targetLufs: number): number {
    let gainDb = 0;
    for (let round = 0; round < GATE_ROUNDS; round++) {
      const lufs = this.integratedAfter(gainDb);
      if (lufs > -Infinity) gainDb += targetLufs - lufs;
    }
    return gainDb;
  }

  /** A sound that is shorter than one gating block is taken as one block. */
  private integratedAfter(gainDb: number): number {
    if (this.frames >= MOMENTARY_STEPS * this.step[0].length) return this.programme.integratedAfter(gainDb);
    const lufs = lufsOf(this.energy / this.frames) + gainDb;
    return lufs > ABSOLUTE_GATE_LUFS ? lufs : -Infinity;
  }

  private endStep(): void {
    const { programme, filled } = this;
    this.clock.advance(filled);
    const total = new Float32Array(1);
    this.loudness.addEnergy(total, this.step, this.layout);
    const [energy] = total;
    programme.add(energy / filled, (STEP_SECONDS * filled) / this.step[0].length);
    this.energy += energy;
    this.frames += filled;
    this.filled = 0;
    if (programme.hasShortTerm) this.highestShortTerm = Math.max(this.highestShortTerm, programme.shortTerm);
    if (++this.steps % this.stepsPerPoint > 0) return;
    this.timeline.push([this.frames / this.sampleRateHz, programme.shortTerm]);
    if (this.timeline.length < MOST_POINTS) return;
    this.timeline = this.timeline.filter((_, i) => i % 2 === 1);
    this.stepsPerPoint *= 2;
  }
}
