// Weak FM reception leaves L + R clean and adds hiss to L − R, which would pass for width.

import { powerOf } from '../../formulas/complex.ts';
import { sum } from '../../formulas/formula.ts';
import type { Kernels } from '../../kernels/index.ts';
import type { CrossSpectrum } from '../cross-spectrum.ts';
import { frameSizeFor, scanSpectra } from '../frames.ts';
import type { Progress } from '../progress.ts';

/** Short enough to follow a signal that fades. */
const FRAME_SECONDS = 0.06;

/** Half octaves from here up, and one band below. */
const LOWEST_EDGE_HZ = 250;

/** FM carries nothing above this. */
const TOP_HZ = 15000;

/** A programme's side is rarely 6 dB above its mid. */
const DROWNED = 4;

/** Hiss drowns the treble far more than the rest. Sound that is just out of phase is alike in both. */
const TREBLE_EXCESS = 10;

/** Of all that is taken for hiss, at least this much lies in the treble. Pink noise has ten times as much there. */
const LEAST_IN_TREBLE = 0.005;

/** Reflections and reverberation outlast the mid, so the side is held against a mid that falls no faster than this. */
const FALL_DB_PER_SECOND = 30;

const energyOf = sum(powerOf);

/** The energies of mid and side in the top half octave. */
function trebleOf({ powers: { first, second }, size, recording }: CrossSpectrum): number[] {
  const top = Math.min((TOP_HZ * size) / recording.sampleRateHz, 0.45 * size);
  return [first, second].map(
    (powers) => (2 * powers.subarray(top * Math.SQRT1_2, top).reduce((total, power) => total + power, 0)) / size,
  );
}

function bandEdges(size: number, sampleRateHz: number): number[] {
  const edges = [0];
  for (let hertz = LOWEST_EDGE_HZ; hertz < 0.45 * sampleRateHz; hertz *= Math.SQRT2) {
    edges.push(Math.round((hertz * size) / sampleRateHz));
  }
  return [...edges, size / 2 + 1];
}

/**
 * The side's energy over the mid's, without the hiss. Undefined if there is none.
 * In each frame the drowned bands are left out, and the quietest of them says how much to take from the others.
 */
export async function sideShareUnderNoise(
  kernels: Kernels,
  spectrum: CrossSpectrum,
  progress: Progress,
): Promise<number | undefined> {
  const { recording } = spectrum;
  const [trebleMid, trebleSide] = trebleOf(spectrum);
  if (!(trebleSide > DROWNED * trebleMid)) return undefined;
  const size = frameSizeFor(recording, FRAME_SECONDS);
  const edges = bandEdges(size, recording.sampleRateHz);
  const kept = 10 ** ((-FALL_DB_PER_SECOND * size) / (20 * recording.sampleRateHz));
  const held = edges.map(() => 0);
  const spans = edges.slice(1).map((to, i) => Int32Array.of(edges[i], to));
  const energy = new Float32Array(1);
  let [mid, side] = [0, 0];
  await scanSpectra(kernels, recording, size, progress, (spectra) => {
    const bands = edges.slice(1).map((to, i) => {
      const [ofMid, ofSide] = spectra.map((bins) => {
        energyOf.run(kernels, energy, bins, spans[i]);
        return energy[0];
      });
      held[i] = Math.max(ofMid, kept * held[i]);
      const carried = to * recording.sampleRateHz <= TOP_HZ * size;
      return { ofMid, ofSide, bins: to - edges[i], drowned: ofSide > DROWNED * held[i], carried };
    });
    const floors = bands.filter(({ drowned, carried }) => drowned && carried).map(({ ofSide, bins }) => ofSide / bins);
    const floor = floors.length > 0 ? Math.min(...floors) : 0;
    for (const { ofMid, ofSide, bins, drowned } of bands) {
      if (drowned) continue;
      mid += ofMid;
      side += Math.max(0, ofSide - floor * bins);
    }
  });
  const share = side / mid;
  const [allMid, allSide] = spectrum.energies;
  const hisses = trebleSide > TREBLE_EXCESS * share * trebleMid;
  return hisses && trebleSide > LEAST_IN_TREBLE * (allSide - share * allMid) ? share : undefined;
}
