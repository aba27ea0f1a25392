import type { Channels } from '../../blocks/context.ts';
import { Gate } from '../../blocks/fade.ts';
import { Follower } from '../../blocks/follower.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { highPassGain } from '../../filters/grid.ts';
import { Iir } from '../../filters/iir.ts';
import { minus } from '../../formulas/arithmetic.ts';
import { formula, type Operand } from '../../formulas/formula.ts';
import { SPEAKER } from '../../layouts.ts';
import { optionIndex, PARAMETERS, parameterIndex } from '../../settings/parameters.ts';

const CORNER = parameterIndex('centre-low-cut');
const METHOD = parameterIndex('method');
const NATURAL = optionIndex('method', 'natural');

/** The lowest corner has rung out by 150 dB. */
const RING_OUT_MS = 160;

const bassShareAt = formula(
  (frequencyHz: number, cornerHz: number, depth: number) => depth * (1 - highPassGain(frequencyHz, cornerHz, 4)),
);

/** What C takes of a bin, given its `bassShare`. */
export const withoutBass = formula((gain: number, bassShare: number) => gain * (1 - bassShare));

/** Moves `gain` times a signal from C to a phantom between L and R. The first three speakers are L, R and C. */
export const movedFromCentre = formula(
  (fronts: readonly number[], bass: number, gain: number, foldGain: number): readonly number[] => [
    fronts[0] + foldGain * gain * bass,
    fronts[1] + foldGain * gain * bass,
    fronts[2] - gain * bass,
  ],
);

/**
 * `centre-low-cut`. In `studio`, the methods that steer by STFT leave each bin's `bassShare` in L and R, which is a
 * crossover of 24 dB per octave with linear phase. The short filters of the other latencies can't resolve bass, and
 * the other methods have no bins, so there a recursive high-pass of 12 dB per octave works on C once it is made.
 */
export class CentreCut extends Part {
  readonly bassShare = this.context.grid.create();

  private readonly depth = new Ramp(this.context);
  private readonly cornerHz = new Float32Array(1);
  private readonly gate = new Gate(this.context, RING_OUT_MS);
  private readonly highPass = new Iir(this.gate.inside, 2);
  private readonly faded = new Float32Array(this.context.blockFrames);
  private readonly bass = this.faded.slice();
  private filters = false;
  private readonly follower = new Follower(this.context, [CORNER], () => {
    const { controls, routing, wholeBlocks } = this.context;
    const { values } = controls;
    const on = values[CORNER] > PARAMETERS[CORNER].min && routing.fromStereo && routing.layout.has[SPEAKER.C];
    this.cornerHz[0] = values[CORNER];
    this.depth.moveTo(+(on && wholeBlocks));
    this.filters = on && (!wholeBlocks || (routing.upmixesStereo && values[METHOD] !== NATURAL));
    this.gate.expect(this.filters);
    if (this.gate.state.on && controls.moves(CORNER)) this.tune();
  });

  /** True while the STFT methods must apply `bassShare`. In the last such block it is zero, so their paths can rest. */
  get perBin(): boolean {
    return !this.depth.staysAt(0);
  }

  /** True while `process` must run. */
  get recursive(): boolean {
    return this.gate.state.on;
  }

  /** Call it in each pass, before the methods run. */
  follow(): void {
    const { kernels, clock, grid } = this.context;
    const { gate } = this;
    if (this.follower.follow()) bassShareAt.run(kernels, this.bassShare, grid.hz, this.cornerHz, this.depth.end);
    if (gate.follow(this.filters) && clock.starts && gate.inside.memory.fresh) this.tune();
  }

  /** The last work on C. What it gives up goes to L and R at `foldGain`, so the fold-down stays as it was. */
  process(speakers: Channels, foldGain: Operand): void {
    const { kernels } = this.context;
    const { faded, bass } = this;
    this.gate.fade.scale(faded, speakers[SPEAKER.C]);
    this.highPass.filter(bass, faded);
    minus.run(kernels, bass, faded, bass);
    movedFromCentre.run(kernels, speakers, speakers, bass, 1, foldGain);
  }

  private tune(): void {
    const corner = this.highPass.warp(this.cornerHz[0]);
    for (let section = 0; section < 2; section++) this.highPass.tuneFirstOrder(section, corner, 0, 1);
  }
}
