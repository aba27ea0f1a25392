// The figures that delivery specs ask about.

import type { Anchor } from '../../meters/programme.ts';
import type { Spec } from '../specs/spec.ts';
import type { DeliveryMeter } from './delivery-meter.ts';

/** Null stands for no figure: silence, or a fold-down that doesn't exist. */
export type Figure = number | null;

export interface LoudnessFigures {
  readonly integratedLufs: Figure;
  readonly maxShortTermLufs: Figure;
  readonly maxMomentaryLufs: Figure;
  readonly loudnessRangeLu: Figure;
  /** Of the fold-down to stereo. Mono and stereo are their own. */
  readonly foldDownLufs: Figure;
  readonly dialogueLufs: Figure;
  readonly dialoguePercent: number;
  readonly truePeakDb: Figure;
}

export const dialogueAnchorOf = (spec?: Spec): Anchor =>
  spec?.dialogueRelativeGate === false ? 'all dialogue' : 'dialogue';

/** Of what the meter took, had it been `gainDb` louder. A spec says how dialogue is measured. */
export function loudnessFigures(
  { loudness, foldDown, truePeakDb }: DeliveryMeter,
  spec?: Spec,
  gainDb = 0,
): LoudnessFigures {
  const dialogueLufs = rounded(loudness.lufsOf(dialogueAnchorOf(spec), gainDb));
  return {
    integratedLufs: rounded(loudness.lufsOf('programme', gainDb)),
    maxShortTermLufs: rounded(loudness.highestShortTerm + gainDb),
    maxMomentaryLufs: rounded(loudness.highestMomentary + gainDb),
    loudnessRangeLu: rounded(loudness.programme.rangeAfter(gainDb)),
    foldDownLufs: foldDown ? rounded(foldDown.lufsOf('programme', gainDb)) : null,
    dialogueLufs,
    dialoguePercent: dialogueLufs === null ? 0 : Math.round(1000 * loudness.programme.dialogue.share) / 10,
    truePeakDb: rounded(truePeakDb + gainDb),
  };
}

/** Null, as JSON has it, for what has no figure: the level of silence, say. */
export function rounded(value: number, decimals = 2): number | null {
  return Number.isFinite(value) ? Number(value.toFixed(decimals)) + 0 : null;
}
