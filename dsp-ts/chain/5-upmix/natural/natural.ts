import { Analyser } from '../../../blocks/analyser.ts';
import { type Channels, type Context, createChannels, resetAll, type Step } from '../../../blocks/context.ts';
import { Gate } from '../../../blocks/fade.ts';
import { createRamps, Ramp } from '../../../blocks/ramp.ts';
import { Spectrum } from '../../../blocks/spectrum.ts';
import { FRAMES_PER_BLOCK } from '../../../blocks/synthesiser.ts';
import { SEAT } from '../../../layouts.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import type { Fronts } from '../fronts.ts';
import { PAIRS, pairAmount } from '../pairs.ts';
import { Dialogue } from './dialogue.ts';
import { Feeds } from './feeds.ts';
import { filterRenderer } from './filter-renderer.ts';
import type { AmbiencePath, Renderer, SumPath } from './renderer.ts';
import { spectralRenderer } from './spectral-renderer.ts';
import { Steering } from './steering.ts';

const CENTRE_AMOUNT = parameterIndex('centre-amount');

/** The steered upmix: centred sound to C, and ambience to the pairs around and above. */
export class Natural {
  /** They follow `begin`, and add to the speakers. */
  readonly steps: readonly Step[];

  private readonly gate: Gate;
  private readonly analyser: Analyser;
  private readonly steering: Steering;
  private readonly feeds: Feeds;
  private readonly renderer: Renderer;
  private readonly dialogue: Dialogue;

  private readonly centrePath: SumPath;
  private readonly pairPaths: readonly AmbiencePath[];
  private readonly frontCentrePath: SumPath;
  private readonly frontAmbiencePath: AmbiencePath;
  /** The paths do their own fades. These tell when one may rest. */
  private readonly centreAmount: Ramp;
  private readonly pairAmounts: readonly Ramp[];
  private readonly frontAmount: Ramp;
  private readonly parts: readonly { reset(): void }[];

  private readonly work: Channels;
  private readonly gains: Float32Array;
  private readonly filter: Spectrum;
  private readonly pairsHeard = PAIRS.map(() => false);
  private runs = false;
  private steers = false;

  constructor(
    private readonly context: Context,
    private readonly fronts: Fronts,
  ) {
    this.gate = new Gate(context, 0);
    this.analyser = new Analyser(context, context.wholeBlocks ? FRAMES_PER_BLOCK : 1);
    this.steering = new Steering(context);
    const { centre, ambience } = this.steering;
    this.feeds = new Feeds(context);
    this.renderer = context.wholeBlocks
      ? spectralRenderer(context, this.analyser, ambience)
      : filterRenderer(context, ambience);
    this.dialogue = new Dialogue(context, centre, this.renderer.createSumPath());
    const analyse = () => this.analyser.analyse();
    const steer = () => {
      this.steering.follow(this.analyser.frames);
      this.renderer.prepare();
    };
    this.centrePath = this.renderer.createSumPath();
    this.pairPaths = PAIRS.map(() => this.renderer.createAmbiencePath());
    this.frontCentrePath = this.renderer.createSumPath();
    this.frontAmbiencePath = this.renderer.createAmbiencePath();
    this.centreAmount = new Ramp(context);
    this.pairAmounts = createRamps(context, PAIRS.length);
    this.frontAmount = new Ramp(context);
    this.parts = [
      ...[this.analyser, this.steering, this.feeds, this.renderer, this.dialogue],
      ...[this.centrePath, ...this.pairPaths, this.frontCentrePath, this.frontAmbiencePath],
      ...[this.centreAmount, ...this.pairAmounts, this.frontAmount],
    ];
    this.work = createChannels(2, context.blockFrames);
    this.gains = context.grid.create();
    this.filter = new Spectrum(context);
    this.steps = [
      () => {
        if (!this.runs || !context.clock.starts || !this.steers) return;
        analyse();
        steer();
      },
      (speakers) => {
        if (this.runs && !this.centreAmount.staysAt(0)) this.playCentre(speakers[SEAT.C]);
      },
      ...PAIRS.map((_, i) => this.pairStep(i)),
      (speakers) => {
        if (this.runs) this.finish(speakers);
      },
    ];
  }

  reset(): void {
    this.gate.reset();
    this.runs = false;
  }

  /** As `frontShare` falls to 0, C gets nothing and L and R lose nothing. */
  begin(source: Channels, on: boolean, frontShare: number): void {
    const { gate, work } = this;
    this.runs = gate.follow(on);
    if (!this.runs) return;
    if (gate.opens) resetAll(this.parts);
    gate.fade.scale(work[0], source[0]);
    gate.fade.scale(work[1], source[1]);
    this.analyser.write(work[0], work[1]);
    this.renderer.write(work[0], work[1]);
    if (this.context.clock.starts) this.steers = this.followControls(frontShare);
  }

  private pairStep(i: number): Step {
    const { left, right } = PAIRS[i];
    const [path, filter] = [this.pairPaths[i], this.feeds.filters[i]];
    return (speakers) => {
      if (this.runs && this.pairsHeard[i]) path.play(speakers[left], speakers[right], filter);
    };
  }

  private playCentre(centre: Float32Array): void {
    this.steering.centre.extraction(this.gains, this.centreAmount.to);
    this.centrePath.play(centre, this.gains);
  }

  private finish(speakers: Channels): void {
    if (this.fronts.leftToMethods) this.playDry(speakers);
    if (!this.frontAmount.staysAt(0)) this.takePowerFromFronts(speakers);
    if (this.dialogue.heard) this.dialogue.play(speakers, this.fronts.target);
  }

  /** False if no path is heard, as in a stereo room. */
  private followControls(frontShare: number): boolean {
    const { context } = this;
    const amount = context.routing.room.has[SEAT.C] ? context.controls.fraction(CENTRE_AMOUNT) : 0;
    this.centreAmount.moveTo(amount * frontShare);
    this.dialogue.follow(amount);
    this.steering.followControls();
    this.feeds.follow();
    let heard = !this.centreAmount.staysAt(0);
    for (let i = 0; i < PAIRS.length; i++) {
      this.pairAmounts[i].moveTo(pairAmount(context, PAIRS[i]));
      this.pairsHeard[i] = !this.pairAmounts[i].staysAt(0);
      heard ||= this.pairsHeard[i];
    }
    this.frontAmount.moveTo(heard && this.fronts.leftToMethods ? frontShare : 0);
    return heard || this.dialogue.heard || !this.frontAmount.staysAt(0);
  }

  private playDry(speakers: Channels): void {
    const { kernels } = this.context;
    for (let side = 0; side < 2; side++) {
      this.analyser.readAligned(this.work[side], side);
      kernels.add(speakers[side], speakers[side], this.work[side]);
    }
  }

  /** Without an exact fold-down, L and R give up just the power that went elsewhere. */
  private takePowerFromFronts(speakers: Channels): void {
    const { kernels } = this.context;
    const change = this.work[0];
    this.steering.centre.powerComplement(this.gains, this.frontAmount.to > 0 ? this.centreAmount.to : 0);
    kernels.scale(change, this.work[1], 0, 0);
    this.frontCentrePath.play(change, this.gains);
    kernels.add(speakers[0], speakers[0], change);
    kernels.add(speakers[1], speakers[1], change);
    this.filter.setScaled(this.feeds.frontChange, this.frontAmount.to);
    this.frontAmbiencePath.play(speakers[0], speakers[1], this.filter);
  }
}
