import { type Channels, type Context, createChannels, type Step } from '../../../blocks/context.ts';
import { Gate } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { FRAMES_PER_BLOCK } from '../../../blocks/overlap-add.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { type Frame, Stft } from '../../../blocks/stft.ts';
import { plus } from '../../../formulas/arithmetic.ts';
import { SPEAKER } from '../../../layouts.ts';
import { optionIndex, parameterIndex } from '../../../settings/parameters.ts';
import { withoutBass } from '../centre-cut.ts';
import type { Fronts } from '../fronts.ts';
import { Method } from '../method.ts';
import { PAIRS } from '../pairs.ts';
import type { Speech } from '../speech/speech.ts';
import { extraction } from './centre.ts';
import { Dialogue } from './dialogue.ts';
import { Feeds } from './feeds.ts';
import { filterRenderer } from './filter-renderer.ts';
import { PowerKeeping } from './power-keeping.ts';
import { spectralRenderer } from './spectral-renderer.ts';
import { Steering } from './steering.ts';

const METHOD = parameterIndex('method');
const SPREAD = optionIndex('method', 'spread');
const CENTRE_AMOUNT = parameterIndex('centre-amount');
const SPEECH_FOCUS = parameterIndex('speech-focus');

/** The steered upmix: centred sound to C, and ambience to the pairs around and above. */
export class Natural extends Method {
  override readonly steps: readonly Step[];

  private readonly gate = new Gate(this.context, 0);
  private readonly inside = this.gate.inside;
  private readonly input = createChannels(2, this.context.blockFrames);
  private readonly stft = new Stft(this.inside, this.context.wholeBlocks ? FRAMES_PER_BLOCK : 1);
  private readonly steering = new Steering(this.inside, this.stft.frames);
  private readonly centred = this.steering.perBin.centred;
  /** The same, less the bass that `centre-low-cut` leaves in L and R. */
  private readonly aboveCut = this.context.grid.create();
  private readonly feeds = new Feeds(this.inside);
  private readonly renderer = this.context.wholeBlocks
    ? spectralRenderer(this.inside, this.stft.frames, this.steering.perBin, this.steering.underSpeech.fill)
    : filterRenderer(this.inside, this.stft.signals, this.steering.perBin, this.steering.underSpeech.fill);
  private readonly dialogue = new Dialogue(this.inside, () => this.renderer.createSumPath());
  private readonly powerKeeping = new PowerKeeping(this.inside, this.renderer);
  /** How much of the centred sound C carries, and how much it has from this method. */
  private readonly inCentre = new Ramp(this.inside);
  private readonly centreAmount = new Ramp(this.inside);
  private readonly centreFollower = new Follower(this.inside, [CENTRE_AMOUNT, SPEECH_FOCUS], () => {
    const { controls, routing } = this.context;
    // The speech stage takes over the centre as the focus rises.
    const ownShare = 1 - controls.fraction(SPEECH_FOCUS);
    this.inCentre.moveTo(routing.layout.has[SPEAKER.C] ? controls.fraction(CENTRE_AMOUNT) : 0);
    this.centreAmount.moveTo(this.inCentre.to * this.fronts.centre.steeredShare * ownShare);
  });
  private ambienceHeard = false;

  constructor(
    context: Context,
    private readonly fronts: Fronts,
    private readonly speech: Speech,
  ) {
    super(context);
    const steps: Step[] = [
      () => this.steer(),
      this.centreStep(),
      ...PAIRS.map((_, i) => this.pairStep(i)),
      (speakers) => this.playFronts(speakers),
    ];
    this.steps = steps.map((step) => (speakers, source) => {
      if (this.gate.state.on) step(speakers, source);
    });
  }

  get applies(): boolean {
    return this.context.routing.upmixesStereo;
  }

  override begin(_speakers: Channels, source: Channels): void {
    const { gate, input } = this;
    // The classic method has no surrounds of its own, so it replaces only this one's centre.
    if (!gate.follow(this.context.controls.values[METHOD] !== SPREAD)) return;
    for (let side = 0; side < 2; side++) gate.fade.scale(input[side], source[side]);
    this.stft.write(input);
    this.feeds.follow();
    this.centreFollower.follow();
    this.dialogue.follower.follow();
    let pairsHeard = false;
    for (let i = 0; i < PAIRS.length; i++) pairsHeard ||= !this.feeds.amounts[i].staysAt(0);
    const takesPower = (pairsHeard || !this.centreAmount.staysAt(0)) && this.fronts.leftToMethods;
    this.powerKeeping.amount.moveTo(takesPower ? this.fronts.centre.steeredShare : 0);
    this.ambienceHeard = pairsHeard || !this.powerKeeping.amount.staysAt(0);
  }

  /** Gives the frames of this block, if it has any use for them. In a stereo layout, no path may be heard. */
  override analyse(): readonly Frame[] | undefined {
    if (!this.steers) return undefined;
    this.stft.analyse();
    return this.stft.frames;
  }

  private get steers(): boolean {
    if (!this.gate.state.on || !this.context.clock.starts) return false;
    return this.ambienceHeard || this.dialogue.heard || !this.centreAmount.staysAt(0);
  }

  /** The share of each bin's mid that may go to C. */
  private get forCentre(): Float32Array {
    return this.fronts.centreCut.perBin ? this.aboveCut : this.centred;
  }

  private steer(): void {
    const { steering } = this;
    steering.underSpeech.background.begin(this.ambienceHeard);
    if (this.steers) {
      steering.follow(this.stft.frames, this.speech.separator);
      const { centreCut } = this.fronts;
      if (centreCut.perBin) withoutBass.run(this.context.kernels, this.aboveCut, this.centred, centreCut.bassShare);
    }
    if (!this.context.wholeBlocks) steering.skewGuard.catchUp(this.stft.frames);
    steering.ambienceFocus.listen(this.input);
    this.renderer.prepare(this.ambienceHeard);
  }

  private centreStep(): Step {
    const { kernels, clock, grid } = this.context;
    const [path, gains] = [this.renderer.createSumPath(), grid.create()];
    return (speakers) => {
      if (this.centreAmount.staysAt(0)) return;
      if (clock.starts) extraction.run(kernels, gains, this.forCentre, this.centreAmount.end);
      path(speakers[SPEAKER.C], gains);
    };
  }

  private pairStep(i: number): Step {
    const { left, right } = PAIRS[i];
    const path = this.renderer.createAmbiencePath(this.feeds.filters[i]);
    return (speakers) => {
      if (!this.feeds.amounts[i].staysAt(0)) path(speakers[left], speakers[right], this.feeds.changed);
    };
  }

  private playFronts(speakers: Channels): void {
    for (let side = 0; side < 2 && this.fronts.leftToMethods; side++) {
      plus.run(this.context.kernels, speakers[side], speakers[side], this.stft.aligned[side]);
    }
    this.powerKeeping.play(speakers, this.forCentre, this.centreAmount, this.feeds);
    const { dialogue } = this;
    if (dialogue.heard) dialogue.play(speakers, this.fronts, this.centred, this.inCentre);
  }
}
