// Ambisonics as AmbiX has it: channels in ACN order, with SN3D gains.

import { type Layout, MONO, type Speaker } from './layouts.ts';
import { writesLtRt } from './lt-rt/matrixing.ts';
import { optionIndex, parameterIndex } from './settings/parameters.ts';

const AMBISONICS = parameterIndex('ambisonics');
const MONITOR = parameterIndex('monitor');
const SPEAKERS_MONITOR = optionIndex('monitor', 'speakers');

export type AmbisonicChannel = `ACN${number}`;

/** 0 if it is off. */
export const chosenOrder = (values: Float64Array): number => values[AMBISONICS] | 0;

export const channelsOfOrder = (order: number): number => (order + 1) * (order + 1);

/** A monitor and the Lt/Rt encoder need the same outputs, and come first. */
export const outputsAreFree = (values: Float64Array): boolean =>
  values[MONITOR] === SPEAKERS_MONITOR && !writesLtRt(values);

/**
 * What a file of each order holds, from the first. Its channels have names but no positions. To a loudness meter it is
 * mono: the first channel, W, is the sound pressure where the listener sits.
 */
export const AMBISONIC_LAYOUTS: readonly Layout[] = [1, 2, 3].map((order) => ({
  ...MONO,
  name: `ambix-${order}`,
  speakers: Array.from({ length: channelsOfOrder(order) }, (_, acn) => `ACN${acn}` as Speaker),
  arrangements: [[]],
}));

/** 0 for speakers. */
export const orderOf = (layout: Layout): number => AMBISONIC_LAYOUTS.indexOf(layout) + 1;

/** The gain of each channel up to the third order, for a sound that comes from the left and above by these angles. */
export function sphericalHarmonics(azimuthDegrees: number, elevationDegrees: number): number[] {
  const [azimuth, elevation] = [azimuthDegrees, elevationDegrees].map((degrees) => (degrees * Math.PI) / 180);
  const x = Math.cos(elevation) * Math.cos(azimuth);
  const y = Math.cos(elevation) * Math.sin(azimuth);
  const z = Math.sin(elevation);
  const { sqrt } = Math;
  return [
    1,
    y,
    z,
    x,
    sqrt(3) * x * y,
    sqrt(3) * y * z,
    (3 * z * z - 1) / 2,
    sqrt(3) * x * z,
    sqrt(3 / 4) * (x * x - y * y),
    sqrt(5 / 8) * y * (3 * x * x - y * y),
    sqrt(15) * x * y * z,
    sqrt(3 / 8) * y * (5 * z * z - 1),
    (z * (5 * z * z - 3)) / 2,
    sqrt(3 / 8) * x * (5 * z * z - 1),
    sqrt(15 / 4) * z * (x * x - y * y),
    sqrt(5 / 8) * x * (x * x - 3 * y * y),
  ];
}
