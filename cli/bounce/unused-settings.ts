// Warnings of what a user has given that the bounce won't use.

import { ltRtWarnings } from '../../dsp-ts/offline/plan/lt-rt.ts';
import { detects, type Plan, type ProgrammePlan } from '../../dsp-ts/offline/plan/plan.ts';
import { MATRIX_GROUP } from '../../dsp-ts/settings/groups/matrix.ts';
import { idleReasons } from '../../dsp-ts/settings/needs.ts';
import { PARAMETERS, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { isHiddenByFactory } from '../presets/settings.ts';
import type { Analysis } from './analyse.ts';
import type { BounceOptions } from './options.ts';
import { valuesInUse } from './render.ts';

const LIMITER = parameterIndex('limiter');

export function unusedSettings({ parts }: ProgrammePlan, analysis: Analysis, options: BounceOptions): string[] {
  if (!options.given) return [];
  const { preset, ids, limiter } = options.given;
  const reasonsIn = ({ input, source, layout, upmixed, values }: Plan): (string | undefined)[] => {
    const reasons = idleReasons(input, layout, valuesInUse(values, analysis, options).with(LIMITER, limiter));
    const toldAlready = ltRtWarnings(source, upmixed, values, detects(values)).length > 0;
    return reasons.map((reason, i) => (toldAlready && PARAMETERS[i].group === MATRIX_GROUP ? undefined : reason));
  };
  const byPart = [...new Set(parts.map(({ plan }) => plan))].map(reasonsIn);
  const warnings = PARAMETERS.flatMap(({ id, default: usual }, i) =>
    ids.includes(id) && options.settings[i] !== usual && byPart.every((reasons) => reasons[i])
      ? [`${id} has no effect, because ${byPart[0][i]?.replaceAll('`', '')}`]
      : [],
  );
  if (isHiddenByFactory(preset)) warnings.push(`${preset} is the factory preset; your own is ${preset}.json`);
  return warnings;
}
