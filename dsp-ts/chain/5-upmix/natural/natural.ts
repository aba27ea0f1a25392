import { Analyser } from '../../../blocks/analyser.ts';
import { type Channels, type Context, createChannels, type Step } from '../../../blocks/context.ts';
import { Gate } from '../../../blocks/fade.ts';
import { createRamps, Ramp } from '../../../blocks/ramp.ts';
import { FRAMES_PER_BLOCK } from '../../../blocks/synthesiser.ts';
import { plus } from '../../../formulas/arithmetic.ts';
import { SEAT } from '../../../layouts.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import type { Fronts } from '../fronts.ts';
import { PAIRS, pairAmount } from '../pairs.ts';
import { extraction } from './centre.ts';
import { Dialogue } from './dialogue.ts';
import { Feeds } from './feeds.ts';
import { filterRenderer } from './filter-renderer.ts';
import { PowerKeeping } from './power-keeping.ts';
import type { Renderer } from './renderer.ts';
import { spectralRenderer } from './spectral-renderer.ts';
import { Steering } from './steering.ts';

const CENTRE_AMOUNT = parameterIndex('centre-amount');

/** The steered upmix: centred sound to C, and ambience to the pairs around and above. */
export class Natural {
  /** They follow `begin`, and add to the speakers. */
  readonly steps: readonly Step[];

  private readonly gate: Gate;
  private readonly input: Channels;
  private readonly analyser: Analyser;
  private readonly steering: Steering;
  private readonly feeds: Feeds;
  private readonly renderer: Renderer;
  private readonly dialogue: Dialogue;
  private readonly powerKeeping: PowerKeeping;
  /** The paths do their own fades. These tell when one may rest. */
  private readonly centreAmount: Ramp;
  private readonly pairAmounts: readonly Ramp[];
  private runs = false;
  private feedsChanged = false;
  private ambienceHeard = false;

  constructor(
    private readonly context: Context,
    private readonly fronts: Fronts,
  ) {
    this.gate = new Gate(context, 0);
    const { inside } = this.gate;
    this.input = createChannels(2, context.blockFrames);
    this.analyser = new Analyser(inside, context.wholeBlocks ? FRAMES_PER_BLOCK : 1);
    this.steering = new Steering(inside);
    const { perBin } = this.steering;
    this.feeds = new Feeds(inside);
    this.renderer = context.wholeBlocks
      ? spectralRenderer(inside, this.analyser.frames, perBin)
      : filterRenderer(inside, perBin);
    this.dialogue = new Dialogue(inside, perBin.centred, this.renderer.createSumPath());
    this.powerKeeping = new PowerKeeping(inside, this.renderer, perBin.centred, this.feeds.frontChange);
    this.centreAmount = new Ramp(inside);
    this.pairAmounts = createRamps(inside, PAIRS.length);
    context.memory.onReset(() => {
      this.runs = false;
    });
    const steps: Step[] = [
      () => this.steer(),
      this.centreStep(),
      ...PAIRS.map((_, i) => this.pairStep(i)),
      (speakers) => this.finish(speakers),
    ];
    this.steps = steps.map((step) => (speakers, source) => {
      if (this.runs) step(speakers, source);
    });
  }

  /** As `frontShare` falls to 0, C gets nothing and L and R lose nothing. */
  begin(source: Channels, on: boolean, frontShare: number): void {
    const { gate, input } = this;
    this.runs = gate.follow(on);
    if (!this.runs) return;
    for (let side = 0; side < 2; side++) gate.fade.scale(input[side], source[side]);
    this.analyser.write(input[0], input[1]);
    this.renderer.write(input[0], input[1]);
    this.feedsChanged = this.feeds.follow();
    if (this.context.clock.starts) this.followControls(frontShare);
  }

  private followControls(frontShare: number): void {
    const { context, pairAmounts } = this;
    const amount = context.routing.room.has[SEAT.C] ? context.controls.fraction(CENTRE_AMOUNT) : 0;
    this.centreAmount.moveTo(amount * frontShare);
    this.dialogue.follow(amount);
    let pairsHeard = false;
    for (let i = 0; i < PAIRS.length; i++) {
      pairAmounts[i].moveTo(pairAmount(context, PAIRS[i]));
      pairsHeard ||= !pairAmounts[i].staysAt(0);
    }
    const takesPower = (pairsHeard || !this.centreAmount.staysAt(0)) && this.fronts.leftToMethods;
    this.powerKeeping.amount.moveTo(takesPower ? frontShare : 0);
    this.ambienceHeard = pairsHeard || !this.powerKeeping.amount.staysAt(0);
  }

  /** In a stereo room, no path may be heard. */
  private steer(): void {
    if (this.context.clock.starts && (this.ambienceHeard || this.dialogue.heard || !this.centreAmount.staysAt(0))) {
      this.analyser.analyse();
      this.steering.follow(this.analyser.frames);
    }
    this.renderer.findAmbience(this.ambienceHeard);
  }

  private centreStep(): Step {
    const { kernels, clock, grid } = this.context;
    const [path, gains] = [this.renderer.createSumPath(), grid.create()];
    return (speakers) => {
      if (this.centreAmount.staysAt(0)) return;
      if (clock.starts) extraction.run(kernels, gains, this.steering.perBin.centred, this.centreAmount.to);
      path(speakers[SEAT.C], gains);
    };
  }

  private pairStep(i: number): Step {
    const { left, right } = PAIRS[i];
    const path = this.renderer.createAmbiencePath(this.feeds.filters[i]);
    return (speakers) => {
      if (!this.pairAmounts[i].staysAt(0)) path(speakers[left], speakers[right], this.feedsChanged);
    };
  }

  private finish(speakers: Channels): void {
    for (let side = 0; side < 2 && this.fronts.leftToMethods; side++) {
      plus.run(this.context.kernels, speakers[side], speakers[side], this.analyser.aligned[side]);
    }
    this.powerKeeping.play(speakers, this.centreAmount.to, this.feedsChanged);
    if (this.dialogue.heard) this.dialogue.play(speakers, this.fronts.target);
  }
}
