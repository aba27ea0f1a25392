import type { Channels } from '../../blocks/context.ts';
import { Gate } from '../../blocks/fade.ts';
import { Follower } from '../../blocks/follower.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { scratchChannels } from '../../blocks/shared.ts';
import { parameterIndex } from '../../settings/parameters.ts';
import { Limiter, lookAheadFramesOf } from './limiter.ts';

const LIMITER = parameterIndex('limiter');
const CEILING = parameterIndex('ceiling');
const BYPASS = parameterIndex('bypass');

/** How much later the output is with these settings, on top of the chain's latency. */
export function addedLatencyOf(values: Float64Array, sampleRateHz: number): number {
  return values[LIMITER] * lookAheadFramesOf(sampleRateHz);
}

/** The limiter on the output bus. In bypass it keeps its delay, which the host allows for, and limits nothing. */
export class Ceiling extends Part {
  private readonly gate = new Gate(
    this.context,
    (1000 * lookAheadFramesOf(this.context.sampleRateHz)) / this.context.sampleRateHz,
  );
  private readonly admitted = scratchChannels(this.context, 'bus', this.context.routing.bus.indices.length);
  private readonly limiter = new Limiter(this.gate.inside, this.admitted.length);
  private readonly ceiling = new Ramp(this.gate.inside);
  private readonly follower = new Follower(this.context, [CEILING], () =>
    this.ceiling.moveTo(this.context.controls.gain(CEILING)),
  );
  private readonly depth = new Ramp(this.gate.inside);
  private readonly state = this.context.memory.keep({ limits: false });

  /** The limiter's gain at each frame. Undefined while it is off, or fading in or out. */
  get gain(): Float32Array | undefined {
    return this.state.limits ? this.limiter.gain : undefined;
  }

  /** Call it in each pass, before `gain` is asked for. */
  follow(): void {
    const { gate } = this;
    this.state.limits = gate.follow(this.context.controls.values[LIMITER] === 1) && gate.fade.staysAt(1);
  }

  process(outputs: Channels): void {
    const { controls } = this.context;
    const { gate, admitted, ceiling, depth } = this;
    if (!gate.state.on) return;
    this.follower.follow();
    depth.moveTo(1 - controls.values[BYPASS]);
    for (let i = 0; i < outputs.length; i++) gate.fade.scale(admitted[i], outputs[i]);
    this.limiter.process(admitted, ceiling.now, depth.now);
    for (let i = 0; i < outputs.length; i++) gate.merge(outputs[i], admitted[i]);
  }
}
