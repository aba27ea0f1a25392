// The loudness that meets a spec.

import type { Anchor } from '../../meters/programme.ts';
import type { DeliveryMeter } from '../report/delivery-meter.ts';
import { dialogueAnchorOf, loudnessFigures } from '../report/figures.ts';
import { rangeOf, requirementsOf, type Spec } from './spec.ts';

/** A loudness that has only one limit, and passes it, is brought this far inside. */
const LOUDNESS_MARGIN_LU = 0.1;

const LOUDNESS_FIGURES = [
  'dialogueLufs',
  'integratedLufs',
  'foldDownLufs',
  'maxShortTermLufs',
  'maxMomentaryLufs',
] as const;

export interface Aim {
  readonly anchor: Anchor;
  readonly lufs: number;
}

/** Inside these ends by the margin, as far as they are apart. */
function inside(lufs: number, min: number, max: number): number {
  const margin = Math.min(LOUDNESS_MARGIN_LU, (max - min) / 2);
  return Math.min(Math.max(lufs, min + margin), max - margin);
}

/**
 * The loudness that a spec asks of what this meter took. The first of its loudness figures leads, and gives way only
 * if one gain can then meet them all. Undefined if it asks for no loudness that the programme has.
 */
export function aimOf(spec: Spec, meter: DeliveryMeter): Aim | undefined {
  const figures = loudnessFigures(meter, spec);
  const asked = requirementsOf(spec, figures.dialoguePercent);
  const gains = LOUDNESS_FIGURES.flatMap((name) => {
    const [limits, now] = [asked[name], figures[name]];
    const leads = name === 'dialogueLufs' || name === 'integratedLufs';
    if (!limits || now === null || (limits.advice && !leads)) return [];
    const [min, max] = rangeOf(limits).map((end) => end - now);
    return [{ name, min, max, binds: !limits.advice, now: leads ? now : meter.loudness.integrated }];
  });
  if (gains.length === 0) return undefined;
  const [{ name, min, max, now }] = gains;
  const wanted = Number.isFinite(min + max) ? (min + max) / 2 : inside(0, min, max);
  const binding = gains.filter(({ binds }) => binds);
  const [least, most] = [Math.max(...binding.map((each) => each.min)), Math.min(...binding.map((each) => each.max))];
  const gainDb = least <= most && (wanted < least || wanted > most) ? inside(wanted, least, most) : wanted;
  return { anchor: name === 'dialogueLufs' ? dialogueAnchorOf(spec) : 'programme', lufs: now + gainDb };
}
