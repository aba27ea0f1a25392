import { type Channels, type Context, resetAll } from '../../blocks/context.ts';
import { DelayLine } from '../../blocks/delay-line.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { dryRoutes, type Route } from '../../connections.ts';
import { parameterIndex } from '../../settings/parameters.ts';

const BYPASS = parameterIndex('bypass');

/** Fades to the delayed input, every channel of it. The upmix keeps running, so that it returns without a gap. */
export class Bypass {
  private readonly lines: readonly DelayLine[];
  private readonly routes: readonly Route[];
  private readonly dry: Float32Array;
  private readonly share: Ramp;

  constructor(private readonly context: Context) {
    const { input, bus } = context.routing;
    this.lines = input.seats.map(() => new DelayLine(context, context.latencyFrames));
    this.routes = dryRoutes(input, bus);
    this.dry = new Float32Array(context.blockFrames);
    this.share = new Ramp(context);
  }

  reset(): void {
    resetAll(this.lines);
    this.share.reset();
  }

  take(inputs: Channels): void {
    for (let channel = 0; channel < inputs.length; channel++) this.lines[channel].write(inputs[channel]);
  }

  process(outputs: Channels): void {
    const { kernels, clock, controls, latencyFrames } = this.context;
    const { share, dry } = this;
    if (clock.starts) share.moveTo(controls.values[BYPASS]);
    if (share.staysAt(0)) return;
    for (let channel = 0; channel < outputs.length; channel++) {
      kernels.ramp(outputs[channel], outputs[channel], 1 - share.from, 1 - share.to);
    }
    for (let i = 0; i < this.routes.length; i++) {
      const { from, to, gain } = this.routes[i];
      this.lines[from].read(dry, latencyFrames);
      share.addTo(outputs[to], dry, gain);
    }
  }
}
