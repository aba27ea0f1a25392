import type { Channels } from '../../blocks/context.ts';
import { Fade } from '../../blocks/fade.ts';
import { FoldDown } from '../../blocks/fold-down.ts';
import { Part } from '../../blocks/part.ts';
import { assign, blend } from '../../formulas/arithmetic.ts';
import { MONO } from '../../layouts.ts';
import { encodeInto } from '../../lt-rt/encode.ts';
import { optionIndex, parameterIndex } from '../../settings/parameters.ts';
import { lfePlaybackGain } from '../4-bass/bass.ts';
import { AmbisonicEncoder } from './ambisonic-encoder.ts';
import { Simulator } from './simulator.ts';

const MONITOR = parameterIndex('monitor');
const FOLD_DOWN = optionIndex('monitor', 'fold-down');

/** Plays the layout on L and R, folded down, encoded or simulated, or as Ambisonics. It silences the other outputs. */
export class Monitor extends Part {
  private readonly simulator = new Simulator(this.context);
  private readonly ambisonics = new AmbisonicEncoder(this.context);
  private readonly fold = new FoldDown(this.context);
  private readonly folded = new Float32Array(this.context.blockFrames);
  private readonly share = new Fade(this.context);

  process(speakers: Channels): void {
    const { context } = this;
    const { bus, simulation, matrix, ambisonicChannels } = context.routing;
    if (ambisonicChannels > 0) {
      this.ambisonics.process(speakers, lfePlaybackGain(context));
    } else if (simulation || matrix.encodes) {
      if (simulation) this.simulator.process(speakers, lfePlaybackGain(context));
      else encodeInto(context, speakers, speakers, matrix.encoding, 1, 1);
      for (let i = 2; i < bus.indices.length; i++) assign.run(context.kernels, speakers[bus.indices[i]], 0);
    } else if (bus !== MONO) {
      this.foldDown(speakers);
    }
  }

  private foldDown(speakers: Channels): void {
    const { kernels, controls, routing } = this.context;
    const { share, folded } = this;
    share.follow(controls.values[MONITOR] === FOLD_DOWN);
    this.fold.follow();
    if (share.staysAt(0)) return;
    for (let side = 0; side < 2; side++) {
      assign.run(kernels, folded, speakers[side]);
      this.fold.into(folded, speakers, side, 1);
      share.blendInto(speakers[side], folded);
    }
    const { indices } = routing.layout;
    for (let i = 2; i < indices.length; i++)
      blend.run(kernels, speakers[indices[i]], speakers[indices[i]], 0, share.now);
  }
}
