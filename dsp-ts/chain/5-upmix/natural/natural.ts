import { Analyser } from '../../../blocks/analyser.ts';
import { type Channels, type Context, createChannels, resetAll } from '../../../blocks/context.ts';
import { Gate } from '../../../blocks/fade.ts';
import { createRamps, Ramp } from '../../../blocks/ramp.ts';
import { routine } from '../../../blocks/routine.ts';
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
const WIDTH = parameterIndex('centre-width');
const BALANCE = parameterIndex('front-rear-balance');

/** The steered upmix: centred sound to C, and ambience to the pairs around and above. */
export class Natural {
  private readonly gate: Gate;
  private readonly analyser: Analyser;
  private readonly steering: Steering;
  private readonly feeds: Feeds;
  private readonly renderer: Renderer;
  private readonly dialogue: Dialogue;
  private readonly steer: (width: number, balance: number) => void;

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
  private readonly heardPairs = new Int32Array(PAIRS.length);
  private heardPairCount = 0;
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
    this.steer = routine(context, (width: number, balance: number) => {
      this.analyser.analyse();
      this.steering.follow(this.analyser.frames, width, balance);
      this.renderer.prepare();
    });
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
  }

  reset(): void {
    this.gate.reset();
  }

  /** Adds to the speakers. As `frontShare` falls to 0, C gets nothing and L and R lose nothing. */
  process(speakers: Channels, source: Channels, on: boolean, frontShare: number): void {
    const { gate, work } = this;
    if (!gate.follow(on)) return;
    if (gate.opens) resetAll(this.parts);
    gate.fade.scale(work[0], source[0]);
    gate.fade.scale(work[1], source[1]);
    this.analyser.write(work[0], work[1]);
    this.renderer.write(work[0], work[1]);
    const { clock, controls } = this.context;
    if (clock.adjusts) this.steers = this.followControls(frontShare);
    if (clock.starts && this.steers) this.steer(controls.fraction(WIDTH), controls.fraction(BALANCE));

    if (!this.centreAmount.staysAt(0)) {
      this.steering.centre.extraction(this.gains, this.centreAmount.to);
      this.centrePath.play(speakers[SEAT.C], this.gains);
    }
    for (let k = 0; k < this.heardPairCount; k++) {
      const i = this.heardPairs[k];
      this.pairPaths[i].play(speakers[PAIRS[i].left], speakers[PAIRS[i].right], this.feeds.filters[i]);
    }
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
    this.feeds.follow();
    this.heardPairCount = 0;
    for (let i = 0; i < PAIRS.length; i++) {
      this.pairAmounts[i].moveTo(pairAmount(context, PAIRS[i]));
      if (!this.pairAmounts[i].staysAt(0)) this.heardPairs[this.heardPairCount++] = i;
    }
    const heard = this.heardPairCount > 0 || !this.centreAmount.staysAt(0);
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
    change.fill(0);
    this.frontCentrePath.play(change, this.gains);
    kernels.add(speakers[0], speakers[0], change);
    kernels.add(speakers[1], speakers[1], change);
    this.filter.setScaled(this.feeds.frontChange, this.frontAmount.to);
    this.frontAmbiencePath.play(speakers[0], speakers[1], this.filter);
  }
}
