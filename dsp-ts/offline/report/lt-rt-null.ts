// The null of a file that was decoded from Lt/Rt, by the user's settings or else by those that fit it.

import type { Kernels } from '../../kernels/index.ts';
import { type Layout, SPEAKER, STEREO } from '../../layouts.ts';
import { ENCODINGS } from '../../lt-rt/encodings.ts';
import { chosenEncoding, shiftsSurrounds } from '../../lt-rt/matrixing.ts';
import { valuesOf } from '../../settings/state.ts';
import type { Progress } from '../progress.ts';
import { CHUNK_FRAMES, type Matrix, type Recording } from '../recording.ts';
import { foldDownMatrix } from './fold-down-matrix.ts';
import type { LevelledNull } from './levelled-null.ts';
import { FoldDownComparison } from './null-test.ts';
import { reEncoded } from './re-encoding.ts';

interface Upmix {
  readonly reader: Recording;
  readonly layout: Layout;
}

const SIDE_BY_SIDE: Matrix = [
  [1, 0],
  [0, 1],
];

/** So many chunks, spread over a file, tell how it was made. */
const EXCERPTS = 8;

/** An encoding counts if its null is this deep, and deeper by this much than that of any simpler one. */
const FITTING_NULL_DB = -30;
const CLEAR_LEAD_DB = 6;

/** Those without a shift come first. One that has it was turned back only in `studio`. */
const CANDIDATES = [
  ...ENCODINGS.map(([{ form }]) => ({ 'matrix-form': form })),
  { 'matrix-shift': true, latency: 'live' },
  ...ENCODINGS.map(([{ form }]) => ({ 'matrix-form': form, 'matrix-shift': true })),
].map((settings) => valuesOf({ 'matrix-decode': true, ...settings }));

const encodedBy = (kernels: Kernels, { reader, layout }: Upmix, values: Float64Array): Recording =>
  reEncoded(kernels, reader, layout, chosenEncoding(values), shiftsSurrounds(values));

export async function nullAsLtRt(
  kernels: Kernels,
  upmix: Upmix,
  source: Recording,
  values: Float64Array,
  progress: Progress,
): Promise<LevelledNull> {
  const comparison = new FoldDownComparison(kernels, encodedBy(kernels, upmix, values), source, SIDE_BY_SIDE);
  return { ...(await comparison.run(progress)), values };
}

function excerptsOf(recording: Recording, frames: number): Recording {
  const step = Math.max(CHUNK_FRAMES, Math.floor(frames / EXCERPTS));
  return {
    sampleRateHz: recording.sampleRateHz,
    channels: recording.channels,
    frames: Math.min(frames, EXCERPTS * CHUNK_FRAMES),
    read: (channels, start) => recording.read(channels, (start / CHUNK_FRAMES) * step),
  };
}

/** The settings that decoded a stereo source to this file, if any did. */
export async function findDecoding(
  kernels: Kernels,
  upmix: Upmix,
  source: Recording,
): Promise<Float64Array | undefined> {
  const usual = foldDownMatrix(STEREO, upmix.layout);
  if (!usual || !upmix.layout.has[SPEAKER.Ls]) return undefined;
  const frames = Math.min(upmix.reader.frames, source.frames);
  const nullOf = async (recording: Recording, matrix = SIDE_BY_SIDE): Promise<number> => {
    const [folded, original] = [recording, source].map((whole) => excerptsOf(whole, frames));
    return (await new FoldDownComparison(kernels, folded, original, matrix).nullAt(0, async () => {})).nullDb;
  };
  let wantedDb = Math.min(FITTING_NULL_DB, ((await nullOf(upmix.reader, usual)) || 0) - CLEAR_LEAD_DB);
  let found: Float64Array | undefined;
  for (const values of CANDIDATES) {
    const nullDb = await nullOf(encodedBy(kernels, upmix, values));
    if (nullDb < wantedDb) [found, wantedDb] = [values, nullDb - CLEAR_LEAD_DB];
  }
  return found;
}
