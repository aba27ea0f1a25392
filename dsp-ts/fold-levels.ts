// How much of each speaker the fold-down takes. The chain, its meters and the delivery report all ask here.

import { blend } from './formulas/arithmetic.ts';
import { type Layout, SPEAKER, SPEAKERS } from './layouts.ts';
import { PARAMETERS, parameterIndex } from './settings/parameters.ts';

const CENTRE = parameterIndex('fold-centre');
const SURROUND = parameterIndex('fold-surround');
const HEIGHT = parameterIndex('fold-height');
const SPLIT = parameterIndex('fold-tops');

/** The parameters that the gains depend on. */
export const FOLD_CONTROLS = [CENTRE, SURROUND, HEIGHT, SPLIT];

/** The default, −3 dB. The methods are tuned to it. */
export const USUAL_FOLD_GAIN = Math.SQRT1_2;

/** The option for −6 dB lies this far under the default, and the one for off a step further. */
const LOWEST_STEP = -2;

/** For L and for R, by speaker index: true for the speakers that fold into that side. */
export const FOLDS_INTO = ['L', 'R'].map((side) =>
  SPEAKERS.map((speaker) => speaker === 'C' || (speaker !== 'LFE' && speaker.startsWith(side))),
);

const IS_TOP = SPEAKERS.map((speaker) => speaker[1] === 't');

/** A value on its way lies between two options. */
function gainOfLevel(values: Float64Array, index: number): number {
  const step = values[index] - PARAMETERS[index].default;
  return USUAL_FOLD_GAIN * 2 ** (Math.max(step, LOWEST_STEP) / 4) * Math.min(1, step - LOWEST_STEP + 1);
}

/** A speaker's gain in the fold-down to stereo. */
export function foldGain(values: Float64Array, speakerIndex: number): number {
  if (speakerIndex === SPEAKER.L || speakerIndex === SPEAKER.R) return 1;
  if (speakerIndex === SPEAKER.LFE) return 0;
  if (!IS_TOP[speakerIndex]) return gainOfLevel(values, speakerIndex === SPEAKER.C ? CENTRE : SURROUND);
  const whenSplit = speakerIndex === SPEAKER.Ltf || speakerIndex === SPEAKER.Rtf ? 1 : gainOfLevel(values, SURROUND);
  return blend(gainOfLevel(values, HEIGHT), whenSplit, values[SPLIT]);
}

/** The left speaker of the pair that an added pair comes from and folds back into. The right speaker is the next one. */
export function parentIndex(leftIndex: number, bed: Layout, layout: Layout): number {
  if (!bed.has[SPEAKER.Ls]) return SPEAKER.L;
  if (leftIndex === SPEAKER.Ltr) return bed.has[SPEAKER.Lrs] ? SPEAKER.Lrs : SPEAKER.Ls;
  if (leftIndex === SPEAKER.Ltm) return layout.has[SPEAKER.Ltf] ? SPEAKER.Ls : SPEAKER.L;
  return leftIndex === SPEAKER.Lrs ? SPEAKER.Ls : SPEAKER.L;
}

/** The gain at which a speaker that a bed has gained folds into its parent. Split tops join theirs at 0 dB. */
export function foldGainInBed(values: Float64Array, speakerIndex: number): number {
  return IS_TOP[speakerIndex] ? blend(gainOfLevel(values, HEIGHT), 1, values[SPLIT]) : gainOfLevel(values, SURROUND);
}

/** How much of a speaker the fold-down puts into one side (0 is left). */
export function foldDownGain(values: Float64Array, speakerIndex: number, side: number): number {
  return FOLDS_INTO[side][speakerIndex] ? foldGain(values, speakerIndex) : 0;
}
