import type { Channels, Context } from '../blocks/context.ts';
import { DelayLine } from '../blocks/delay-line.ts';
import { Ramp } from '../blocks/ramp.ts';
import { parameterIndex } from '../settings/parameters.ts';

const BYPASS = parameterIndex('bypass');

/** Fades to the delayed input, every channel of it. The upmix keeps running, so that it returns without a gap. */
export class Bypass {
  private readonly lines: readonly DelayLine[];
  private readonly dry: Float32Array;
  private readonly share = new Ramp();

  constructor(
    private readonly context: Context,
    inputChannels: number,
    private readonly latencyFrames: number,
  ) {
    this.lines = Array.from({ length: inputChannels }, () => new DelayLine(context, latencyFrames));
    this.dry = new Float32Array(context.blockFrames);
  }

  reset(): void {
    for (let channel = 0; channel < this.lines.length; channel++) this.lines[channel].reset();
    this.share.reset();
  }

  remember(input: Channels): void {
    for (let channel = 0; channel < input.length; channel++) this.lines[channel].write(input[channel]);
  }

  process(speakers: Channels): void {
    const { kernels, controls } = this.context;
    const { share, dry } = this;
    share.moveTo(controls.values[BYPASS]);
    if (share.staysAt(0)) return;
    for (let channel = 0; channel < speakers.length; channel++) {
      if (channel < this.lines.length) this.lines[channel].read(dry, this.latencyFrames);
      else dry.fill(0);
      kernels.crossfade(speakers[channel], speakers[channel], dry, share.from, share.to);
    }
  }
}
