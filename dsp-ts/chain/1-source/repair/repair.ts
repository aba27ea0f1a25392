import { type Channels, createChannels, framesOf } from '../../../blocks/context.ts';
import { Gate } from '../../../blocks/fade.ts';
import { Part } from '../../../blocks/part.ts';
import { untaped } from '../../../blocks/sequencer.ts';
import { clamp } from '../../../blocks/units.ts';
import { mixFor, remixed, UNMIXED } from '../../../faults/correction.ts';
import { FaultWatch } from '../../../faults/watch.ts';
import { STEREO } from '../../../layouts.ts';
import { optionIndex, parameterIndex } from '../../../settings/parameters.ts';
import { ShortDelay } from './short-delay.ts';

const REPAIR = parameterIndex('repair');
const AUTO = optionIndex('repair', 'auto');

/** A gain takes this long to move by 1. */
const GLIDE_MS = 50;

const toward = (value: number, goal: number, step: number): number => clamp(goal, value - step, value + step);

/** Corrects the faults of a stereo source as it plays. A bounce knows what is to come, and uses offline/repair. */
export class Repair extends Part {
  private readonly gate = new Gate(this.context, 0);
  private readonly inside = this.gate.inside;
  /** It has the faults that are corrected, while the repair is on. */
  readonly watch = new FaultWatch(this.inside);

  private readonly delays = [new ShortDelay(this.inside), new ShortDelay(this.inside)];
  private readonly repaired = createChannels(2, this.context.blockFrames);
  private readonly from = { ...UNMIXED };
  private readonly to = this.inside.memory.keep({ ...UNMIXED });
  private readonly goal = { ...UNMIXED };
  private readonly gainStep = this.context.blockFrames / framesOf(this.context, GLIDE_MS);
  private readonly correct = untaped(this.context, (source: Channels) => {
    const { kernels, clock } = this.context;
    if (clock.starts) this.steer();
    for (let side = 0; side < 2; side++) this.delays[side].process(this.repaired[side], source[side]);
    remixed.run(kernels, this.repaired, this.repaired, this.from, this.to, clock.progress);
  });

  get on(): boolean {
    return this.gate.state.on;
  }

  /** Works on L and R in place. */
  process(source: Channels): void {
    const { controls, routing } = this.context;
    if (!this.gate.follow(controls.values[REPAIR] === AUTO && routing.source === STEREO)) return;
    this.watch.take(source);
    this.correct(source);
    for (let side = 0; side < 2; side++) this.gate.fade.blendInto(source[side], this.repaired[side]);
  }

  private steer(): void {
    const { from, to, goal, gainStep } = this;
    const { faults } = this.watch;
    mixFor(goal, faults);
    from.left = to.left;
    from.right = to.right;
    from.across = to.across;
    to.left = toward(to.left, goal.left, gainStep);
    to.right = toward(to.right, goal.right, gainStep);
    to.across = toward(to.across, goal.across, gainStep);
    // Nothing can be played sooner, so the early side waits for the late one.
    const lateFrames = faults.dead === 0 ? 1e-6 * faults.skewUs * this.context.sampleRateHz : 0;
    this.delays[0].moveToward(Math.max(lateFrames, 0));
    this.delays[1].moveToward(Math.max(-lateFrames, 0));
  }
}
