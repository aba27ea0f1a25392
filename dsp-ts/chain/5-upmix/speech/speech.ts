import { type Channels, createChannels } from '../../../blocks/context.ts';
import { Gate } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { glide, Ramp } from '../../../blocks/ramp.ts';
import { scratchChannels } from '../../../blocks/shared.ts';
import { type Gliding, SteeredGains } from '../../../blocks/steered-gains.ts';
import type { Frame } from '../../../blocks/stft.ts';
import { assign, plus } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { MONO, SPEAKER } from '../../../layouts.ts';
import { optionIndex, parameterIndex } from '../../../settings/parameters.ts';
import { feedsSubwoofer } from '../../4-bass/bass.ts';
import type { Fronts } from '../fronts.ts';
import { protectionOf } from './background.ts';
import { FilterSeparator } from './filter-separator.ts';
import { LfeDucker } from './lfe-ducker.ts';
import { movedToCentre, type Place, placeOf, withVoice, withVoiceInPair } from './placement.ts';
import type { Separator } from './separator.ts';
import { SpectralSeparator } from './spectral-separator.ts';
import { VoiceBass } from './voice-bass.ts';

const FOCUS = parameterIndex('speech-focus');
const SOLO = parameterIndex('speech-solo');
const MUTE = parameterIndex('speech-mute');
const LEVEL = parameterIndex('dialogue-level');
const REDIRECT = parameterIndex('bass-redirect');
const METHOD = parameterIndex('method');
const SPREAD = optionIndex('method', 'spread');
const CENTRE_AMOUNT = parameterIndex('centre-amount');
const WIDTH = parameterIndex('centre-width');

/** Longer than the solo and the mute take to fade. */
const RING_OUT_MS = 30;

const SILENT_FRONTS = [0, 0, 0];

const admitted = formula((sample: number, fade: number, gain: number) => sample * fade * gain);

const glided = formula(
  ({ from, to }: Gliding<Place>, progress: number): Place => ({
    pan: glide(from.pan, to.pan, progress),
    centred: glide(from.centred, to.centred, progress),
  }),
);

const dimmed = formula((sample: number, solo: number) => sample * (1 - solo));

/** Finds the speech in L and R, or in a bed's C, to move it to C, change its level, or solo or mute it. */
export class Speech extends Part {
  private readonly gate = new Gate(this.context, RING_OUT_MS);
  private readonly inside = this.gate.inside;
  readonly separator: Separator = new (this.context.wholeBlocks ? SpectralSeparator : FilterSeparator)(this.inside);
  /** A cell: the share of the newest frame's power that is speech. It is 0 while the model rests. */
  readonly powerShare = this.context.memory.floats(1);

  private readonly input = createChannels(2, this.context.blockFrames);
  /** The voice in L + R, or in its one speaker. */
  private readonly voice = new Float32Array(this.context.blockFrames);
  /** What the solo adds to L, R and C, or the mute takes from them. */
  private readonly alone = scratchChannels(this.context, 'bus', SILENT_FRONTS.length);
  private readonly bass = new VoiceBass(this.context);
  private readonly places = new SteeredGains(this.inside, ['pan', 'centred'], 1);
  private readonly place = { pan: this.voice.slice(), centred: this.voice.slice() };
  private readonly edge = new Float32Array(1);
  /** How much of a centred voice C carries, and how much it has from here. */
  private readonly inCentre = new Ramp(this.inside);
  private readonly moved = new Ramp(this.inside);
  private readonly extraGain = new Ramp(this.inside);
  /** The voice's gain in `alone`. It is negative for the mute, and 0 for both at once. */
  private readonly stemGain = new Ramp(this.inside);
  private readonly solo = new Ramp(this.context);
  private readonly mute = new Ramp(this.context);
  private readonly lfeDucker = new LfeDucker(this.inside, this.separator.model);
  private readonly lfeDepth = new Float32Array(1);
  private frontShare = 0;
  private focused = false;
  private readonly follower = new Follower(this.inside, [CENTRE_AMOUNT, WIDTH, FOCUS, LEVEL], () => {
    const { controls, routing } = this.context;
    const focus = controls.fraction(FOCUS);
    // The gate, and the methods' use of the model, change where the focus comes to 0 or leaves it.
    if (focus > 0 !== this.focused) this.context.clock.invalidate();
    const hasCentre = routing.layout.has[SPEAKER.C] && (controls.values[METHOD] !== SPREAD || routing.matrix.decodes);
    this.edge[0] = Math.tan((controls.fraction(WIDTH) * Math.PI) / 4);
    this.inCentre.moveTo(hasCentre ? controls.fraction(CENTRE_AMOUNT) : 0);
    this.moved.moveTo(this.inCentre.to * (focus * this.frontShare));
    // Redirected bass, and a subwoofer's, belongs to the other speakers, and so to the voice too.
    this.lfeDepth[0] = feedsSubwoofer(this.context) ? 0 : protectionOf(focus) * (1 - controls.values[REDIRECT]);
    this.extraGain.moveTo(focus * (controls.gain(LEVEL) - 1));
    this.stemGain.moveTo((this.solo.to - this.mute.to) * (1 + this.extraGain.to));
  });

  get on(): boolean {
    return this.gate.state.on;
  }

  /** True if the voice has just the one speaker, C. */
  private get single(): boolean {
    return this.context.routing.fromBed || this.context.routing.layout === MONO;
  }

  private get ducksLfe(): boolean {
    return !this.single && this.context.routing.layout.has[SPEAKER.LFE];
  }

  /** As `frontShare` falls to 0, another method makes C. */
  begin(source: Channels, frontShare: number): void {
    const { kernels, controls, routing } = this.context;
    const { gate, input, solo, mute } = this;
    this.focused = controls.values[FOCUS] > 0;
    solo.moveTo(controls.values[SOLO]);
    mute.moveTo(controls.values[MUTE]);
    if (!gate.follow(this.focused || solo.to > 0 || mute.to > 0)) {
      assign.run(kernels, this.powerShare, 0);
      return;
    }
    this.frontShare = frontShare;
    this.follower.follow();
    const gain = routing.fromBed ? 0.5 : this.single ? Math.SQRT1_2 : 1;
    for (let side = 0; side < 2; side++) {
      admitted.run(kernels, input[side], source[routing.fromBed ? SPEAKER.C : side], gate.fade.now, gain);
    }
  }

  /** `frames` are those of L and R, if another stage has them already. */
  listen(frames: readonly Frame[] | undefined): void {
    const { kernels, clock } = this.context;
    const { findings } = this.separator.model;
    this.separator.listen(this.input, frames);
    if (!clock.starts) return;
    assign.run(kernels, this.powerShare, findings.powerShare);
    placeOf.run(kernels, this.places.next, findings.pan, this.edge);
    this.places.advance();
    if (this.ducksLfe) this.lfeDucker.follow(this.lfeDepth);
  }

  /** A change of level is deliberate, so it also goes into the target of the fold-down. */
  play(speakers: Channels, fronts: Fronts): void {
    const { target } = fronts;
    const { kernels, clock } = this.context;
    const { voice, place, extraGain } = this;
    assign.run(kernels, voice, 0);
    this.separator.play(voice, this.bass.begin(fronts.centreCut));
    if (this.single) {
      extraGain.addTo(speakers[SPEAKER.C], voice);
      return;
    }
    if (this.ducksLfe) this.lfeDucker.duck(speakers[SPEAKER.LFE], this.gate.fade.now);
    glided.run(kernels, place, this.places.sets[0], clock.progress);
    movedToCentre.run(kernels, speakers, speakers, voice, place.centred, this.moved.now);
    this.bass.leaveCentre(speakers, place.centred, this.moved.now, 1);
    if (extraGain.staysAt(0)) return;
    withVoice.run(kernels, speakers, speakers, voice, extraGain.now, place, this.inCentre.now);
    this.bass.leaveCentre(speakers, place.centred, this.inCentre.now, extraGain.now);
    withVoiceInPair.run(kernels, target, target, voice, extraGain.now, place);
  }

  /** Once all speakers are done. The solo's output and the mute's add up to the plain one. */
  playStem(speakers: Channels, fronts: Fronts): void {
    const { kernels, routing } = this.context;
    const { solo, mute, stemGain, voice, alone } = this;
    if (solo.staysAt(0) && mute.staysAt(0)) return;
    const { indices } = routing.layout;
    for (let i = 0; i < indices.length; i++) dimmed.run(kernels, speakers[indices[i]], speakers[indices[i]], solo.now);
    if (this.single) {
      stemGain.addTo(speakers[SPEAKER.C], voice);
      return;
    }
    withVoice.run(kernels, alone, SILENT_FRONTS, voice, stemGain.now, this.place, this.inCentre.now);
    this.bass.leaveCentre(alone, this.place.centred, this.inCentre.now, stemGain.now);
    if (!routing.matrix.decodes) fronts.levelCentre(alone[SPEAKER.C]);
    for (let i = 0; i < alone.length; i++) plus.run(kernels, speakers[i], speakers[i], alone[i]);
  }
}
