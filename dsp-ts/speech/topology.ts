import { piecesOf } from '../blocks/cells.ts';
import type { Channels } from '../blocks/context.ts';
import { type BandPorts, type BandWeights, bandTopology } from '../network/band-topology.ts';
import type { Layers } from '../network/layers.ts';
import type { Matrix } from '../network/weights.ts';

type SpeechWeights = BandWeights & Readonly<Record<`kind_${'local' | 'gather' | 'recur' | 'verdicts'}`, Matrix>>;

export interface SpeechPorts extends BandPorts {
  /** Cells: the log odds that someone sings, and that someone laughs, screams or sobs. */
  readonly kinds: Channels;
}

/** The separator, and a small classifier that reads its layers. training/speech/classifier.py has the same. */
export function speechTopology(layers: Layers, weights: SpeechWeights): SpeechPorts {
  const ports = bandTopology(layers, weights);
  const { features, traces, units, gains } = ports.activations;
  const local = layers.relu(weights.kind_local, [features, traces, layers.squash(gains)]);
  const state = layers.recurrent(weights.kind_recur, layers.relu(weights.kind_gather, [local, units]));
  return { ...ports, kinds: piecesOf(layers.dense(weights.kind_verdicts, [state])) };
}
