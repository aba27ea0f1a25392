import { PARAMETERS, parameterIndex } from '../../../settings/parameters.ts';

/** The speakers around the listener, or those above. The first three fields are the indices of their parameters. */
export interface Layer {
  readonly lowCut: number;
  readonly highCut: number;
  readonly delay: number;
  /** The low cut is a Linkwitz-Riley high-pass of this order. */
  readonly lowCutOrder: 2 | 4;
}

function layerOf(prefix: 'surround' | 'height', lowCutOrder: 2 | 4): Layer {
  return {
    lowCut: parameterIndex(`${prefix}-low-cut`),
    highCut: parameterIndex(`${prefix}-high-cut`),
    delay: parameterIndex(`${prefix}-delay`),
    lowCutOrder,
  };
}

export const AROUND = layerOf('surround', 2);
export const ABOVE = layerOf('height', 4);

/** The corner of a low cut that a method has built in. It follows the control downward, and `Tone` does the rest. */
export function builtInLowCutHz(values: Float64Array, layer: Layer): number {
  return Math.min(values[layer.lowCut], PARAMETERS[layer.lowCut].default);
}

export function cutsHighs(values: Float64Array, layer: Layer): boolean {
  return values[layer.highCut] < PARAMETERS[layer.highCut].max;
}
