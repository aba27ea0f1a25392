import type { Channels, Context } from '../../blocks/context.ts';
import { DelayLine, Tap } from '../../blocks/delay-line.ts';
import { Gate, Switch } from '../../blocks/fade.ts';
import { Follower } from '../../blocks/follower.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { gainFromDb } from '../../blocks/units.ts';
import { LinkwitzRiley } from '../../filters/linkwitz-riley.ts';
import { scaledSum } from '../../formulas/pair.ts';
import { findLayout, SPEAKER } from '../../layouts.ts';
import { optionIndex, parameterIndex } from '../../settings/parameters.ts';

const LEVEL = parameterIndex('lfe-level');
const CROSSOVER = parameterIndex('lfe-crossover');
const REDIRECT = parameterIndex('bass-redirect');
const SUBWOOFER = parameterIndex('subwoofer');
const SUBWOOFER_CROSSOVER = parameterIndex('subwoofer-crossover');
const NO_SUBWOOFER = optionIndex('subwoofer', 'off');
const MOVED = optionIndex('subwoofer', 'moved');

const WITH_SUBWOOFER = findLayout('2.1');

/** A room plays the LFE channel 10 dB louder, so redirected bass enters it that much lower and keeps its level. */
const LFE_ROOM_GAIN = gainFromDb(10);

export function feedsSubwoofer(context: Context): boolean {
  return context.routing.layout === WITH_SUBWOOFER && context.controls.values[SUBWOOFER] !== NO_SUBWOOFER;
}

/** How much louder than the other channels the LFE channel is meant to be played. */
export function lfePlaybackGain(context: Context): number {
  return feedsSubwoofer(context) ? 1 : LFE_ROOM_GAIN;
}

/** Makes the LFE channel, unless the source has one, and takes redirected bass out of the source's L and R. */
export class Bass extends Part {
  private readonly gate = new Gate(this.context, 0);
  private readonly lowPass = new LinkwitzRiley(this.gate.inside, 'low');
  private readonly line = new DelayLine(this.gate.inside, this.context.latencyFrames);
  private readonly tap = new Tap(this.gate.inside, this.line);
  private readonly gain = new Ramp(this.context);
  private readonly redirect = new Ramp(this.context);
  private readonly redirection = new Switch(this.context);
  private readonly highPasses = [0, 1].map(() => new LinkwitzRiley(this.redirection.inside, 'high'));
  private readonly crossover = new Follower(this.context, [CROSSOVER, SUBWOOFER_CROSSOVER], () => this.tune());
  private readonly level = new Follower(this.context, [LEVEL], () => {
    const { context, gain } = this;
    gain.moveTo(feedsSubwoofer(context) ? 1 : context.controls.gain(LEVEL) + this.redirect.to / LFE_ROOM_GAIN);
    this.gate.expect(this.wanted);
  });
  private readonly bass = new Float32Array(this.context.blockFrames);
  private readonly alignedBass = this.bass.slice();
  private readonly treble = this.bass.slice();

  private get wanted(): boolean {
    return this.gain.to > 0 || this.gate.staysOpenFor(LEVEL);
  }

  process(speakers: Channels, source: Channels): void {
    const { kernels, controls, routing } = this.context;
    if (!routing.layout.has[SPEAKER.LFE] || routing.source.has[SPEAKER.LFE]) return;
    const subwoofer = feedsSubwoofer(this.context);
    const { gate, redirect, gain, bass, alignedBass, treble } = this;
    redirect.moveTo(subwoofer ? +(controls.values[SUBWOOFER] === MOVED) : controls.values[REDIRECT]);
    this.level.follow();
    const makesLfe = gate.follow(this.wanted);
    const redirects = this.redirection.follow(!redirect.staysAt(0));
    this.crossover.follow();
    if (makesLfe) {
      scaledSum.run(kernels, bass, source[0], source[1], gate.fade.now);
      this.lowPass.filter(bass, bass);
      this.line.write(bass);
      this.tap.read(alignedBass);
      gain.scale(speakers[SPEAKER.LFE], alignedBass);
    }
    for (let side = 0; side < 2 && redirects; side++) {
      this.highPasses[side].filter(treble, source[side]);
      redirect.blendInto(source[side], treble);
    }
  }

  private tune(): void {
    const crossoverHz = this.context.controls.values[feedsSubwoofer(this.context) ? SUBWOOFER_CROSSOVER : CROSSOVER];
    this.lowPass.moveTo(crossoverHz);
    this.tap.moveTo(this.alignedDelayFrames(crossoverHz));
    for (let side = 0; side < 2 && !this.redirect.staysAt(0); side++) this.highPasses[side].moveTo(crossoverHz);
  }

  /**
   * Beside full-range speakers, a plain low-pass would be out of phase at the crossover and cancel them in the room,
   * so it plays early by its own delay, as far as the latency allows. Beside high-passed speakers it is in phase as it is.
   */
  private alignedDelayFrames(crossoverHz: number): number {
    const lagFrames = LinkwitzRiley.groupDelaySeconds(crossoverHz) * this.context.sampleRateHz;
    return Math.max(0, this.context.latencyFrames - Math.round(lagFrames * (1 - this.redirect.to)));
  }
}
