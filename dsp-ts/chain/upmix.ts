import { type Channels, type Context, createChannels } from '../blocks/context.ts';
import { Spectrum } from '../blocks/spectrum.ts';
import { Stft } from '../blocks/stft.ts';
import { Ambience } from '../upmix/ambience.ts';
import { Bands } from '../upmix/bands.ts';
import { Centre } from '../upmix/centre.ts';
import { FrameCovariance } from '../upmix/covariance.ts';
import { Dialogue } from '../upmix/dialogue.ts';
import { Fronts } from '../upmix/fronts.ts';
import { Spread } from '../upmix/spread.ts';

/** Turns stereo into every speaker but the LFE, one block late. */
export class Upmix {
  private readonly stft: Stft;
  private readonly covariance: FrameCovariance;
  private readonly centre: Centre;
  private readonly ambience: Ambience;
  private readonly spread: Spread;
  private readonly fronts: Fronts;
  private readonly dialogue: Dialogue;
  private readonly left: Spectrum;
  private readonly right: Spectrum;
  private readonly speakerSpectrum: Spectrum;
  private readonly lastInput: Channels;
  private readonly overlaps: Channels;

  constructor(private readonly context: Context) {
    const bands = new Bands(context);
    this.stft = new Stft(context);
    this.covariance = new FrameCovariance(context, bands);
    this.centre = new Centre(context, bands);
    this.ambience = new Ambience(context, bands);
    this.spread = new Spread(context);
    this.fronts = new Fronts(context, this.stft, this.centre, this.ambience, this.spread);
    this.dialogue = new Dialogue(context, this.stft, this.centre);
    this.left = new Spectrum(context);
    this.right = new Spectrum(context);
    this.speakerSpectrum = new Spectrum(context);
    this.lastInput = createChannels(2, context.blockFrames);
    this.overlaps = createChannels(context.layout.speakers.length, context.blockFrames);
  }

  reset(): void {
    this.centre.reset();
    this.ambience.reset();
    this.fronts.reset();
    this.dialogue.reset();
    this.lastInput[0].fill(0);
    this.lastInput[1].fill(0);
    for (let channel = 0; channel < this.overlaps.length; channel++) this.overlaps[channel].fill(0);
  }

  process(speakers: Channels, input: Channels): void {
    const { left, right, lastInput, covariance } = this;
    this.stft.analyse(left, lastInput[0], input[0]);
    this.stft.analyse(right, lastInput[1], input[1]);
    covariance.measure(left, right);
    this.centre.analyse(left, right, covariance);
    if (this.centre.channel >= 0) {
      this.centre.extract(this.speakerSpectrum);
      this.play(speakers, this.centre.channel);
    }
    if (this.spread.feeds.length > 0) this.playAmbience(speakers);
    this.fronts.process(speakers, lastInput);
    this.dialogue.process(speakers);
    lastInput[0].set(input[0]);
    lastInput[1].set(input[1]);
  }

  private playAmbience(speakers: Channels): void {
    const { ambience, spread, speakerSpectrum } = this;
    ambience.extract(this.left, this.right, this.covariance, this.centre.closeness);
    if (this.context.controls.moved) spread.design();
    for (let i = 0; i < spread.feeds.length; i++) {
      const { leftChannel, rightChannel, filter } = spread.feeds[i];
      speakerSpectrum.setProduct(ambience.left, filter);
      this.play(speakers, leftChannel);
      speakerSpectrum.setProduct(ambience.right, filter);
      this.play(speakers, rightChannel);
    }
  }

  private play(speakers: Channels, channel: number): void {
    this.stft.synthesise(speakers[channel], this.speakerSpectrum, this.overlaps[channel]);
  }
}
