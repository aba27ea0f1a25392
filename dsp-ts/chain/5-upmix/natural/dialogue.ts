import type { Channels, Context } from '../../../blocks/context.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { SEAT } from '../../../layouts.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import type { Centre } from './centre.ts';
import type { SumPath } from './renderer.ts';

const LEVEL = parameterIndex('dialogue-level');

/** A centred bass line or cymbal lies outside these, and keeps its level. */
const LOWEST_SPEECH_HZ = 120;
const HIGHEST_SPEECH_HZ = 8000;

/** Changes the level of centred sound in the speech band, whether C carries it or L and R do. */
export class Dialogue {
  private readonly speechBand: Float32Array;
  private readonly gains: Float32Array;
  private readonly change: Float32Array;
  private readonly extraGain: Ramp;
  private readonly inCentre: Ramp;

  constructor(
    private readonly context: Context,
    private readonly centre: Centre,
    private readonly path: SumPath,
  ) {
    const { grid } = context;
    this.speechBand = grid.highPass(grid.create(), LOWEST_SPEECH_HZ, 4);
    this.gains = grid.lowPass(grid.create(), HIGHEST_SPEECH_HZ, 4);
    context.kernels.multiply(this.speechBand, this.speechBand, this.gains);
    this.change = new Float32Array(context.blockFrames);
    this.extraGain = new Ramp(context);
    this.inCentre = new Ramp(context);
  }

  get heard(): boolean {
    return !this.extraGain.staysAt(0);
  }

  reset(): void {
    this.path.reset();
    this.extraGain.reset();
    this.inCentre.reset();
  }

  follow(centreAmount: number): void {
    this.extraGain.moveTo(this.context.controls.gain(LEVEL) - 1);
    this.inCentre.moveTo(centreAmount);
  }

  /** The change is deliberate, so it also goes into the `target` of the fold-down. */
  play(speakers: Channels, target: Channels): void {
    const { kernels } = this.context;
    const { change, inCentre } = this;
    kernels.multiply(this.gains, this.centre.share, this.speechBand);
    kernels.scale(this.gains, this.gains, this.extraGain.to / 2, 0);
    kernels.scale(change, change, 0, 0);
    this.path.play(change, this.gains);

    inCentre.addTo(speakers[SEAT.C], change, Math.SQRT2);
    for (let side = 0; side < 2; side++) {
      kernels.add(target[side], target[side], change);
      kernels.addRamp(speakers[side], change, 1 - inCentre.from, 1 - inCentre.to);
    }
  }
}
