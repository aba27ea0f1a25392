import type { Channels, Context } from '../blocks/context.ts';
import { formula } from '../formulas/formula.ts';
import { SPEAKER } from '../layouts.ts';
import { carrierOf, type Encoding, encodingGain, isSurround } from './encodings.ts';

const withSpeaker = formula(
  (pair: readonly number[], sample: number, toLeft: number, toRight: number): readonly number[] => [
    pair[0] + toLeft * sample,
    pair[1] + toRight * sample,
  ],
);

/**
 * Adds to a pair the encoding of the speakers other than L and R, without a shift. Those in front and those behind
 * each have a weight, so that −1 takes them out, and 0 passes over them.
 */
export function encodeInto(
  context: Context,
  pair: Channels,
  speakers: Channels,
  encoding: Encoding,
  frontWeight: number,
  surroundWeight: number,
): void {
  const { layout } = context.routing;
  for (let i = 2; i < layout.indices.length; i++) {
    const speakerIndex = layout.indices[i];
    const carrier = carrierOf(speakerIndex, layout);
    const weight = isSurround(carrier) ? surroundWeight : frontWeight;
    if (speakerIndex === SPEAKER.LFE || weight === 0) continue;
    const toLeft = weight * encodingGain(encoding, carrier, 0);
    withSpeaker.run(
      context.kernels,
      pair,
      pair,
      speakers[speakerIndex],
      toLeft,
      weight * encodingGain(encoding, carrier, 1),
    );
  }
}
