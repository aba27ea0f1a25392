import type { Channels, Context } from '../../blocks/context.ts';
import type { Ramp } from '../../blocks/ramp.ts';
import { formula } from '../../formulas/formula.ts';
import { type Layout, MONO, SPEAKER, sourceSpeakerCount } from '../../layouts.ts';

const atEqualPower = formula((mono: number, fade: number): readonly number[] => {
  const half = Math.SQRT1_2 * fade * mono;
  return [half, half];
});

/** Picks the source's channels from the input bus. Mono becomes L = R. */
export class Source {
  /** By speaker index. Those that the source lacks are silent. */
  readonly channels: Channels;

  constructor(
    private readonly context: Context,
    private readonly inputs: Channels,
    widest: Layout,
  ) {
    this.channels = Array.from({ length: sourceSpeakerCount(widest) }, () =>
      context.memory.floats(context.blockFrames),
    );
  }

  read(fade: Ramp): void {
    const { kernels, routing } = this.context;
    const { input, source } = routing;
    const { channels, inputs } = this;
    if (source === MONO) {
      atEqualPower.run(kernels, channels, inputs[0], fade.now);
      return;
    }
    for (let i = 0; i < source.indices.length; i++) {
      fade.scale(channels[source.indices[i]], inputs[input.indices.indexOf(source.indices[i])]);
    }
    if (!source.has[SPEAKER.Ls] || source.has[SPEAKER.Lrs] || !input.has[SPEAKER.Lrs]) return;
    // Hosts disagree on whether the surrounds of 5.1 go to the sides or the rears of a 7.1 bus, so both count.
    for (let side = 0; side < 2; side++) {
      fade.addTo(channels[SPEAKER.Ls + side], inputs[input.indices.indexOf(SPEAKER.Lrs + side)]);
    }
  }
}
