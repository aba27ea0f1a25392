import type { Channels } from '../../blocks/context.ts';
import { DelayLine } from '../../blocks/delay-line.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { dryRoutes } from '../../connections.ts';
import { blend } from '../../formulas/arithmetic.ts';
import { parameterIndex } from '../../settings/parameters.ts';

const BYPASS = parameterIndex('bypass');

/** Fades to the delayed input, every channel of it. The upmix keeps running, so that it returns without a gap. */
export class Bypass extends Part {
  private readonly lines = this.context.routing.input.indices.map(
    () => new DelayLine(this.context, this.context.latencyFrames),
  );
  private readonly routes = dryRoutes(this.context.routing.input, this.context.routing.bus);
  private readonly dry = this.lines.map((line) => line.delayedBy(this.context.latencyFrames));
  private readonly share = new Ramp(this.context);

  take(inputs: Channels): void {
    for (let channel = 0; channel < inputs.length; channel++) this.lines[channel].write(inputs[channel]);
  }

  process(outputs: Channels): void {
    const { kernels, controls } = this.context;
    const { share, routes, dry } = this;
    share.moveTo(controls.values[BYPASS]);
    if (share.staysAt(0)) return;
    for (let i = 0; i < outputs.length; i++) blend.run(kernels, outputs[i], outputs[i], 0, share.now);
    for (let i = 0; i < routes.length; i++) share.addTo(outputs[routes[i].to], dry[routes[i].from], routes[i].gain);
  }
}
