import type { Channels, Context } from '../blocks/context.ts';
import { DelayLine } from '../blocks/delay-line.ts';
import { LinkwitzRiley } from '../blocks/linkwitz-riley.ts';
import { Ramp } from '../blocks/ramp.ts';
import { gainFromDb } from '../blocks/units.ts';
import { parameterIndex } from '../settings/parameters.ts';

const LEVEL = parameterIndex('lfe-level');
const CROSSOVER = parameterIndex('lfe-crossover');
const REDIRECT = parameterIndex('bass-redirect');

/** A room plays the LFE channel 10 dB louder, so redirected bass enters it that much lower and keeps its level. */
const REDIRECTED_GAIN = gainFromDb(-10);

/** Makes the LFE channel and, when bass is redirected, takes that bass out of the input. */
export class Bass {
  private readonly channel: number;
  private readonly lowPass: LinkwitzRiley;
  private readonly highPasses: readonly LinkwitzRiley[];
  private readonly line: DelayLine;
  private readonly work: Float32Array;
  private readonly redirect = new Ramp();
  private readonly gain = new Ramp();
  private readonly delayFrames = new Ramp();

  constructor(
    private readonly context: Context,
    private readonly latencyFrames: number,
  ) {
    this.channel = context.layout.speakers.indexOf('LFE');
    this.lowPass = new LinkwitzRiley(context, 'low');
    this.highPasses = [new LinkwitzRiley(context, 'high'), new LinkwitzRiley(context, 'high')];
    this.line = new DelayLine(context, latencyFrames);
    this.work = new Float32Array(context.blockFrames);
  }

  reset(): void {
    this.lowPass.reset();
    this.highPasses[0].reset();
    this.highPasses[1].reset();
    this.line.reset();
    this.redirect.reset();
    this.gain.reset();
    this.delayFrames.reset();
  }

  /** Works on `input` in place. */
  process(speakers: Channels, input: Channels): void {
    if (this.channel < 0) return;
    const { controls } = this.context;
    const crossoverHz = controls.values[CROSSOVER];
    if (controls.moved) {
      this.lowPass.tune(crossoverHz);
      this.highPasses[0].tune(crossoverHz);
      this.highPasses[1].tune(crossoverHz);
    }
    this.redirect.moveTo(controls.values[REDIRECT]);
    this.gain.moveTo(controls.gain(LEVEL) + this.redirect.to * REDIRECTED_GAIN);
    this.delayFrames.moveTo(this.alignedDelayFrames(crossoverHz));
    this.makeLfe(speakers[this.channel], input);
    if (this.redirect.staysAt(0)) return;
    this.removeBass(input[0], this.highPasses[0]);
    this.removeBass(input[1], this.highPasses[1]);
  }

  /**
   * Beside full-range speakers, a plain low-pass would be out of phase at the crossover and cancel them in the room,
   * so it plays early by its own delay. Beside high-passed speakers it is in phase as it is.
   */
  private alignedDelayFrames(crossoverHz: number): number {
    const lagFrames = LinkwitzRiley.groupDelaySeconds(crossoverHz) * this.context.sampleRateHz;
    return Math.max(0, this.latencyFrames - Math.round(lagFrames * (1 - this.redirect.to)));
  }

  private makeLfe(lfe: Float32Array, input: Channels): void {
    const { kernels } = this.context;
    const { work, delayFrames } = this;
    kernels.add(work, input[0], input[1]);
    this.lowPass.filter(work, work);
    this.line.write(work);
    this.line.read(lfe, delayFrames.to);
    if (delayFrames.from !== delayFrames.to) {
      this.line.read(work, delayFrames.from);
      kernels.crossfade(lfe, work, lfe, 0, 1);
    }
    kernels.ramp(lfe, lfe, this.gain.from, this.gain.to);
  }

  private removeBass(signal: Float32Array, highPass: LinkwitzRiley): void {
    highPass.filter(this.work, signal);
    this.context.kernels.crossfade(signal, signal, this.work, this.redirect.from, this.redirect.to);
    if (this.redirect.to === 0) highPass.reset();
  }
}
