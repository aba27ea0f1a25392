import { PAIRS } from '../../chain/5-upmix/pairs.ts';
import { connects, SOURCES } from '../../connections.ts';
import { foldDownGain, foldGainInBed, parentIndex } from '../../fold-levels.ts';
import { type Layout, MONO, SPEAKER, STEREO } from '../../layouts.ts';
import { defaultValues } from '../../settings/parameters.ts';
import type { Matrix } from '../recording.ts';

/** Where a speaker of the upmix goes in a bed, and at what gain. */
function gainInBed(speakerIndex: number, bedIndex: number, bed: Layout, upmix: Layout, values: Float64Array): number {
  if (bed.has[speakerIndex]) return +(speakerIndex === bedIndex);
  const pair = PAIRS.find(({ left, right }) => speakerIndex === left || speakerIndex === right);
  return pair && parentIndex(pair.left, bed, upmix) + speakerIndex - pair.left === bedIndex
    ? foldGainInBed(values, speakerIndex)
    : 0;
}

/**
 * The source's channels from the upmix's, at the levels in `values`. The row of an LFE is all zeros. Undefined if the
 * two have no fold-down.
 */
export function foldDownMatrix(source: Layout, upmix: Layout, values = defaultValues()): Matrix | undefined {
  const folds = source === upmix || (SOURCES.includes(source) && connects(source, upmix) && upmix !== MONO);
  if (!folds) return undefined;
  if (upmix === MONO) return [[1]];
  const [left, right] = [0, 1].map((side) =>
    upmix.indices.map((speakerIndex) => foldDownGain(values, speakerIndex, side)),
  );
  if (source === STEREO) return [left, right];
  if (source === MONO) return [left.map((gain, i) => Math.SQRT1_2 * (gain + right[i]))];
  return source.indices.map((bedIndex) =>
    upmix.indices.map((speakerIndex) =>
      speakerIndex === SPEAKER.LFE ? 0 : gainInBed(speakerIndex, bedIndex, source, upmix, values),
    ),
  );
}
