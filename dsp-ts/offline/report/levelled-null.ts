// The levels that a file is folded down at: those that the user gives, or else those that it was made for.

import { FOLD_CONTROLS } from '../../fold-levels.ts';
import type { Kernels } from '../../kernels/index.ts';
import { defaultValues, PARAMETERS } from '../../settings/parameters.ts';
import { type Settings, settingOf } from '../../settings/values.ts';
import { type Progress, stagesOf } from '../progress.ts';
import type { Matrix, Recording } from '../recording.ts';
import { everyFoldSetting, nearestMatrix } from './fold-level-search.ts';
import { FoldDownComparison, type NullTest, SUSPECT_NULL_DB } from './null-test.ts';

/** No other levels could do much better than this. */
const EXACT_NULL_DB = -110;

/** Other levels count only if their null is deeper by this much. */
const CLEAR_LEAD_DB = 12;

export interface LevelledNull extends NullTest {
  readonly values: Float64Array;
}

export function foldLevelsOf(values: Float64Array): Settings {
  return Object.fromEntries(FOLD_CONTROLS.map((i) => [PARAMETERS[i].id, settingOf(PARAMETERS[i], values[i])]));
}

/** Those that aren't the defaults, as `--set` takes them. */
export function unusualLevels(levels: Settings): string[] {
  const usual = foldLevelsOf(defaultValues());
  return Object.entries(levels).flatMap(([id, setting]) => (setting === usual[id] ? [] : `${id}=${setting}`));
}

export async function nullAtLevels(
  kernels: Kernels,
  upmix: Recording,
  source: Recording,
  matrixAt: (values: Float64Array) => Matrix,
  given: Float64Array | undefined,
  progress: Progress,
): Promise<LevelledNull> {
  const [first, search, second] = stagesOf(progress, 4, given ? 0 : 1, given ? 0 : 1);
  const nullAt = async (values: Float64Array, stage: Progress): Promise<LevelledNull> => ({
    ...(await new FoldDownComparison(kernels, upmix, source, matrixAt(values)).run(stage)),
    values,
  });
  const expected = await nullAt(given ?? defaultValues(), first);
  if (given || !(expected.nullDb > EXACT_NULL_DB)) return expected;
  const settings = everyFoldSetting(expected.values);
  const matrices = settings.map(matrixAt);
  const nearest = matrices.indexOf(await nearestMatrix(kernels, upmix, source, expected.lagFrames, matrices, search));
  if (nearest === 0) return expected;
  const found = await nullAt(settings[nearest], second);
  return found.nullDb < Math.min(SUSPECT_NULL_DB, expected.nullDb - CLEAR_LEAD_DB) ? found : expected;
}
