import type { Context } from '../blocks/context.ts';
import { routine, untaped } from '../blocks/sequencer.ts';
import { Layers } from './layers.ts';

export type NetworkContext = Pick<Context, 'kernels' | 'memory'> & Partial<Pick<Context, 'tapes'>>;

/** Lays out a forward pass, and returns its ports: the arrays that its user fills and reads. */
export type Topology<Weights, Ports> = (layers: Layers, weights: Weights) => Ports;

export type Network<Ports> = Ports & {
  /** One frame's forward pass. It has a tape of its own, so it takes just one place on any other. */
  readonly run: () => void;
};

export function createNetwork<Weights, Ports>(
  context: NetworkContext,
  topology: Topology<Weights, Ports>,
  weights: Weights,
): Network<Ports> {
  const layers = new Layers(context);
  const ports = topology(layers, weights);
  const forwardPass = routine(context, () => layers.run());
  return { ...ports, run: untaped(context, forwardPass) };
}
