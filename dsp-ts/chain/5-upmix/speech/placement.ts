// Where the speech plays. A voice keeps its place between L and R, and only one near the middle moves to C.

import { clamp } from '../../../blocks/units.ts';
import { formula } from '../../../formulas/formula.ts';

/** Music blurs the pan that the model finds, so speech counts as centred this many times further out than other sound. */
const BERTH = 2.5;

/** A pan under this is taken for that blur, and one over that for a voice on one side alone. */
const BLUR = 0.2;
const HARD_PAN = 0.85;

export interface Place {
  /** From −1 for hard right to 1 for hard left. */
  readonly pan: number;
  /** The share that may go to C. */
  readonly centred: number;
}

/** `edge` is the pan at the edge of `centre-width`. C takes little more than the weaker side holds. */
export const placeOf = formula((foundPan: number, edge: number): Place => {
  const distance = Math.abs(foundPan);
  const pan = Math.sign(foundPan) * clamp((distance - BLUR) / (HARD_PAN - BLUR), 0, 1);
  return { pan, centred: Math.min(1 / (1 + (distance / (BERTH * edge)) ** 8), 1 - Math.abs(pan)) };
});

/** What L, R and C play of a voice that is `speech` in L + R. */
function placed(speech: number, { pan, centred }: Place, inCentre: number): readonly number[] {
  const moved = centred * inCentre;
  return [(speech * (1 + pan - moved)) / 2, (speech * (1 - pan - moved)) / 2, speech * moved * Math.SQRT1_2];
}

/** The first two speakers are L and R, and the third is C. */
type Samples = readonly number[];

export const withVoice = formula(
  (fronts: Samples, speech: number, gain: number, place: Place, inCentre: number): Samples => {
    const voice = placed(speech * gain, place, inCentre);
    return [fronts[0] + voice[0], fronts[1] + voice[1], fronts[2] + voice[2]];
  },
);

export const withVoiceInPair = formula((pair: Samples, speech: number, gain: number, place: Place): Samples => {
  const voice = placed(speech * gain, place, 0);
  return [pair[0] + voice[0], pair[1] + voice[1]];
});

export const movedToCentre = formula((fronts: Samples, speech: number, centred: number, amount: number): Samples => {
  const half = (speech * centred * amount) / 2;
  return [fronts[0] - half, fronts[1] - half, fronts[2] + Math.SQRT2 * half];
});
