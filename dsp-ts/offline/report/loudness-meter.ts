import type { Channels, FilterContext } from '../../blocks/context.ts';
import type { Kernels } from '../../kernels/index.ts';
import type { Layout } from '../../layouts.ts';
import { ABSOLUTE_GATE_LUFS } from '../../meters/histogram.ts';
import { lufsOf } from '../../meters/loudness.ts';
import { type Anchor, MOMENTARY_STEPS, Programme, SHORT_TERM_STEPS, STEP_SECONDS } from '../../meters/programme.ts';
import { BlockBuffer, filterContext } from '../blockwise.ts';
import { evenEdges } from '../sums.ts';
import { KWeightedPower } from './k-weighted-power.ts';
import { Outline } from './outline.ts';
import { SpeechPresence } from './speech-presence.ts';

/** A timeline has at least half as many points, unless the audio is shorter than a minute. */
const MOST_POINTS = 1200;

/** A gain moves quiet passages across the absolute gate, which changes the gain that is needed, by less each time. */
const GATE_ROUNDS = 8;

/** The momentary window moves by so many parts of a step. It then misses a burst of its own length by 0.06 LU at most. */
const SLICES = 10;
const WINDOW_SLICES = MOMENTARY_STEPS * SLICES;

/** Music has less dialogue than this, by the gate's false hits. */
export const LEAST_TALK_SHARE = 0.1;

/** The BS.1770 loudness of a whole programme, in LUFS. Its memory doesn't grow with the length. */
export class LoudnessMeter {
  highestMomentary = -Infinity;
  highestShortTerm = -Infinity;
  /** The short-term loudness as [seconds, LUFS]. */
  timeline: [number, number][] = [];
  readonly programme = new Programme();
  readonly outline: Outline | undefined;

  private readonly context: FilterContext;
  private readonly step: KWeightedPower;
  private readonly speech: SpeechPresence | undefined;
  private readonly buffer: BlockBuffer;
  private readonly stepFrames: number;
  private readonly edges: Int32Array;
  /** The energy of each slice of the momentary window, and then of the newest step. */
  private readonly window = new Float64Array(WINDOW_SLICES + SLICES);
  private readonly newest = this.window.subarray(WINDOW_SLICES);
  private slices = 0;
  private steps = 0;
  private stepsPerPoint = 1;
  private energy = 0;
  private frames = 0;

  /** Only a meter that `findsDialogue` runs the speech model, and only one that `outlines` keeps an outline. */
  constructor(kernels: Kernels, sampleRateHz: number, layout: Layout, findsDialogue = false, outlines = false) {
    this.stepFrames = Math.round(sampleRateHz * STEP_SECONDS);
    this.edges = evenEdges(this.stepFrames, SLICES);
    this.context = filterContext(kernels, sampleRateHz, this.stepFrames);
    this.step = new KWeightedPower(this.context, layout);
    this.speech = findsDialogue ? new SpeechPresence(kernels, sampleRateHz, layout) : undefined;
    this.outline = outlines ? new Outline(this.context, this.step) : undefined;
    this.buffer = new BlockBuffer(this.step.channels, (frames) => this.endStep(frames));
  }

  /** In the layout's order, and of any length. */
  take(channels: Channels): void {
    this.buffer.take(channels);
  }

  finish(): void {
    this.buffer.flush();
    this.programme.finish();
    // A sound that is shorter than a window has silence around it.
    const within = (steps: number): number => lufsOf(this.energy / (steps * this.stepFrames));
    if (!this.programme.hasShortTerm) this.highestShortTerm = within(SHORT_TERM_STEPS);
    if (this.slices < WINDOW_SLICES) this.highestMomentary = within(MOMENTARY_STEPS);
  }

  /** Gated; −∞ if nothing passes the gate. */
  get integrated(): number {
    return this.lufsOf('programme');
  }

  /** True if talk leads, as in a film or a podcast, and false for a song or instrumental music. Needs `findsDialogue`. */
  get isTalk(): boolean {
    if (!this.speech) throw new Error('this meter does not look for dialogue');
    return this.programme.dialogue.share > Math.max(LEAST_TALK_SHARE, this.speech.songShare);
  }

  /** Had the audio been `gainDb` louder. A sound that is shorter than one gating block is taken as one block. */
  lufsOf(anchor: Anchor, gainDb = 0): number {
    if (anchor !== 'programme') return this.programme.dialogue.lufsAfter(gainDb, anchor === 'dialogue');
    if (this.frames >= MOMENTARY_STEPS * this.stepFrames) return this.programme.integratedAfter(gainDb);
    const lufs = lufsOf(this.energy / this.frames) + gainDb;
    return lufs > ABSOLUTE_GATE_LUFS ? lufs : -Infinity;
  }

  /** The gain in dB that gives this loudness. */
  gainTo(targetLufs: number, anchor: Anchor = 'programme'): number {
    let gainDb = 0;
    for (let round = 0; round < GATE_ROUNDS; round++) {
      const lufs = this.lufsOf(anchor, gainDb);
      if (lufs > -Infinity) gainDb += targetLufs - lufs;
    }
    return gainDb;
  }

  private endStep(frames: number): void {
    const { programme, step, stepFrames } = this;
    this.context.clock.advance(frames);
    step.measure();
    const [energy, presence] = [this.slideWindow(frames), this.speech?.in(step.channels)];
    programme.add(energy / frames, (STEP_SECONDS * frames) / stepFrames, presence);
    if (frames === stepFrames) this.outline?.addStep(presence ?? 0);
    this.energy += energy;
    this.frames += frames;
    if (programme.hasShortTerm) this.highestShortTerm = Math.max(this.highestShortTerm, programme.shortTerm);
    if (++this.steps % this.stepsPerPoint > 0) return;
    this.timeline.push([this.frames / this.context.sampleRateHz, programme.shortTerm]);
    if (this.timeline.length < MOST_POINTS) return;
    this.timeline = this.timeline.filter((_, i) => i % 2 === 1);
    this.stepsPerPoint *= 2;
  }

  /** Moves the momentary window over the step, and gives the step's energy. */
  private slideWindow(frames: number): number {
    const { window, newest, stepFrames } = this;
    const edges = frames < stepFrames ? this.edges.map((edge) => Math.min(edge, frames)) : this.edges;
    window.copyWithin(0, SLICES);
    this.context.kernels.sliceSums(newest, this.step.powers, edges);
    let inWindow = 0;
    let loudest = 0;
    let total = 0;
    for (let i = 0; i < WINDOW_SLICES; i++) inWindow += window[i];
    for (let i = 0; i < SLICES && edges[i] < frames; i++) {
      total += newest[i];
      inWindow += newest[i] - window[i];
      if (++this.slices >= WINDOW_SLICES) loudest = Math.max(loudest, inWindow);
    }
    this.highestMomentary = Math.max(this.highestMomentary, lufsOf(loudest / (MOMENTARY_STEPS * stepFrames)));
    return total;
  }
}
