import { piecesOf } from '../blocks/cells.ts';
import type { Channels } from '../blocks/context.ts';
import type { Layers } from './layers.ts';
import type { Matrix } from './weights.ts';

type Layer = 'local' | 'trace' | 'narrow' | 'gather' | 'recur' | 'scatter' | 'join' | 'gains' | 'verdicts';

/** They set every size. */
export type BandWeights = Readonly<Record<Layer | 'places', Matrix>>;

export interface BandPorts {
  /** By band, to be filled before each pass. */
  readonly features: Channels;
  /** By band, and not yet squashed. */
  readonly gains: Channels;
  /** Cells: log odds, for the whole frame. */
  readonly verdicts: Channels;
  /** For further layers to read. */
  readonly activations: Readonly<Record<'features' | 'traces' | 'units' | 'gains', Float32Array>>;
}

/**
 * A forward pass over the bands of a spectrum; training has the same. Each band keeps a trace of its own past, which
 * tells a held note from a moving voice or a decay. Units that see all bands at once find harmonics and syllables.
 */
export function bandTopology(layers: Layers, weights: BandWeights): BandPorts {
  const bands = weights.places.columns;
  const features = layers.activation(((weights.local.rows - 1) / 3) * bands);
  const local = layers.relu(weights.local, layers.withNeighbours(features, bands), weights.places);
  const traces = layers.recurrent(weights.trace, local);
  const gathered = layers.relu(weights.gather, [layers.dense(weights.narrow, [traces])]);
  const units = layers.recurrent(weights.recur, gathered);
  const scattered = layers.dense(weights.scatter, [units]);
  const joined = layers.relu(weights.join, [...layers.withNeighbours(traces, bands), scattered, local]);
  const gains = layers.dense(weights.gains, [joined]);
  return {
    features: piecesOf(features, bands),
    gains: piecesOf(gains, bands),
    verdicts: piecesOf(layers.dense(weights.verdicts, [units])),
    activations: { features, traces, units, gains },
  };
}
