import { type Context, framesOf } from '../../../blocks/context.ts';
import { DelayLine, Tap } from '../../../blocks/delay-line.ts';
import { Gate } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { scratch } from '../../../blocks/shared.ts';
import { PARAMETERS } from '../../../settings/parameters.ts';
import type { Layer } from './layers.ts';

/** The delay of one layer's speakers, in whole frames. */
export class Delay extends Part {
  readonly gate: Gate;

  private readonly longestFrames: number;
  private readonly lines: DelayLine[] = [];
  private readonly tap: Tap;
  private readonly follower: Follower;
  private readonly wet = scratch(this.context, 'delayed');

  constructor(
    context: Context,
    private readonly layer: Layer,
  ) {
    super(context);
    const longestMs = PARAMETERS[layer.delay].max;
    this.gate = new Gate(context, longestMs);
    this.longestFrames = framesOf(context, longestMs);
    this.provideFor(0);
    this.tap = new Tap(this.gate.inside, this.lines[0]);
    this.follower = new Follower(context, [layer.delay], () => {
      this.gate.expect(this.wanted);
      this.tap.moveTo(this.frames);
    });
  }

  /** For a constructor: makes the lines up to this channel. */
  provideFor(channel: number): void {
    while (this.lines.length <= channel) this.lines.push(new DelayLine(this.gate.inside, this.longestFrames));
  }

  private get frames(): number {
    return framesOf(this.context, this.context.controls.values[this.layer.delay]);
  }

  private get wanted(): boolean {
    return this.frames > 0 || this.gate.staysOpenFor(this.layer.delay);
  }

  /** Call it in each pass, before `process`. */
  follow(): void {
    const { gate } = this;
    this.follower.follow();
    if (gate.follow(this.wanted) && gate.inside.memory.fresh) this.tap.moveTo(this.frames);
  }

  /** In place. */
  process(signal: Float32Array, channel: number): void {
    const { gate, wet } = this;
    if (!gate.state.on) return;
    gate.fade.scale(wet, signal);
    this.lines[channel].write(wet);
    this.tap.read(wet, this.lines[channel]);
    gate.merge(signal, wet);
  }
}
