// Makes dsp-ts/chain/7-monitor/kemar.ts from the measurements in Debian's libmysofa1.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Fft } from '../../dsp-ts/filters/fft.ts';
import { minimumPhase } from '../../dsp-ts/filters/minimum-phase.ts';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { ROOT, writeIfChanged } from '../project.ts';

const SOFA_PATH = '/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa';
const TABLE_PATH = join(ROOT, 'dsp-ts', 'chain', '7-monitor', 'kemar.ts');
const RATE_HZ = 44100;
const FRAME_SIZE = 2048;
const SPACING_HZ = RATE_HZ / FRAME_SIZE;

/** Degrees to the left and upward, for the left speaker of each pair. */
const BEARINGS = {
  centre: [0, 0],
  front: [30, 0],
  wide: [60, 0],
  side: [90, 0],
  surround: [110, 0],
  rear: [145, 0],
  topFront: [45, 40],
  topMiddle: [90, 40],
  topRear: [135, 40],
};

/** The test speaker had no bass, and a head changes none. So the table starts from 0 dB, and has no point below this. */
const LOWEST_HZ = 250;
const POINTS_PER_OCTAVE = 6;
const FREQUENCIES_HZ = Array.from({ length: 37 }, (_, i) => Math.round(LOWEST_HZ * 2 ** (i / POINTS_PER_OCTAVE)));

/** The ear follows timing in this band. */
const TIMING_BAND_HZ = [200, 1500];

export interface Measurement {
  readonly azimuth: number;
  readonly elevation: number;
  /** The impulse responses of the left and the right ear, at 44.1 kHz. */
  readonly ears: readonly Float32Array[];
}

export function readMeasurements(): Measurement[] {
  const { Variables } = JSON.parse(execFileSync('mysofa2json', [SOFA_PATH], { encoding: 'utf8', maxBuffer: 2 ** 26 }));
  const { Dimensions, Values } = Variables['Data.IR'];
  const [count, , taps] = Dimensions;
  return Array.from({ length: count }, (_, i) => ({
    azimuth: Variables.SourcePosition.Values[3 * i],
    elevation: Variables.SourcePosition.Values[3 * i + 1],
    ears: [2 * i, 2 * i + 1].map((ear) => Float32Array.from(Values.slice(ear * taps, (ear + 1) * taps))),
  }));
}

const transform = new Fft(typescriptKernels, FRAME_SIZE);

function spectrumOf(impulse: Float32Array): { power: Float32Array; radians: Float32Array } {
  const [re, im] = [0, 1].map(() => new Float32Array(FRAME_SIZE / 2 + 1));
  transform.frame.fill(0).set(impulse);
  transform.forward(re, im);
  return { power: re.map((x, k) => x * x + im[k] * im[k]), radians: re.map((x, k) => Math.atan2(im[k], x)) };
}

/** The mean power around each frequency of the table. */
function bandPowers(impulse: Float32Array): number[] {
  const { power } = spectrumOf(impulse);
  return FREQUENCIES_HZ.map((frequencyHz) => {
    const [from, to] = [-0.5, 0.5].map((step) => (frequencyHz * 2 ** (step / POINTS_PER_OCTAVE)) / SPACING_HZ);
    const band = power.subarray(Math.floor(from), Math.ceil(to) + 1);
    return band.reduce((sum, value) => sum + value) / band.length;
  });
}

/** The phase that the levels don't account for. */
function excessPhase(impulse: Float32Array): Float32Array {
  const { power, radians } = spectrumOf(impulse);
  const logGains = power.map((value) => Math.log(value + 1e-12) / 2);
  const least = minimumPhase(transform, logGains);
  return radians.map((whole, k) => whole - least[k]);
}

/** The delay that best explains the far ear's excess phase against the near ear's, to 5 µs. */
function farDelayMs([near, far]: readonly Float32Array[]): number {
  const [nearRadians, farRadians] = [near, far].map(excessPhase);
  const [from, to] = TIMING_BAND_HZ.map((frequencyHz) => Math.round(frequencyHz / SPACING_HZ));
  const agreement = (delayMs: number): number => {
    let sum = 0;
    for (let k = from; k <= to; k++) {
      sum += Math.cos(farRadians[k] - nearRadians[k] + (2 * Math.PI * k * SPACING_HZ * delayMs) / 1000);
    }
    return sum;
  };
  return Array.from({ length: 200 }, (_, step) => step / 200).reduce((best, next) =>
    agreement(next) > agreement(best) ? next : best,
  );
}

export function kemarTable(measurements: readonly Measurement[]): string {
  // The directions are spread evenly, so their mean is the diffuse field. Dividing by it takes out the test speaker,
  // and the ear canal, which a listener has too.
  const all = measurements.map(({ ears }) => bandPowers(ears[0]));
  const diffuse = FREQUENCIES_HZ.map((_, i) => all.reduce((sum, powers) => sum + powers[i], 0) / all.length);
  const levels = (impulse: Float32Array): string =>
    [0, ...bandPowers(impulse).map((power, i) => Math.round(100 * Math.log10(power / diffuse[i])) / 10)].join(', ');

  const rows = Object.entries(BEARINGS).map(([name, [azimuth, elevation]]) => {
    const found = measurements.find((m) => m.elevation === elevation && Math.abs(m.azimuth - azimuth) < 1);
    if (!found) throw new Error(`the set has no measurement at ${azimuth}°, ${elevation}° up`);
    return `  // ${azimuth}° to the side, ${elevation}° up
  ${name}: {
    delayMs: ${farDelayMs(found.ears)},
    nearDb: [${levels(found.ears[0])}],
    farDb: [${levels(found.ears[1])}],
  },`;
  });
  return `// Generated by bundle/generators/kemar.ts from the KEMAR dummy-head measurements (normal pinna) by Bill Gardner and Keith Martin.
// The data is © 1994 MIT Media Laboratory, and free to use if its authors are cited.

export const KEMAR_FREQUENCIES_HZ = [0, ${FREQUENCIES_HZ.join(', ')}];

/** For each speaker: the level at each ear against a diffuse field, and how much later the far ear's filter starts. */
export const KEMAR = {
${rows.join('\n')}
};
`;
}

export function writeKemarTable(): void {
  writeIfChanged(TABLE_PATH, kemarTable(readMeasurements()));
}
