import type { Context } from '../../blocks/context.ts';
import { shared } from '../../blocks/shared.ts';
import { type DesignerContext, FirDesigner } from '../../filters/fir-designer.ts';

/** Filters are designed on a frame of this many blocks: twice their length, so that their tails don't wrap around. */
const BLOCKS_PER_DESIGN = 4;

/** The outer share of each filter that fades out. More would blur the lowest A/B bands in 5 ms. */
const TAPERED_SHARE = 0.25;

/** A context for fixed filters that take the chain's whole latency. */
export function withDesigner(context: Context): DesignerContext {
  const create = (): FirDesigner => new FirDesigner(context, BLOCKS_PER_DESIGN, TAPERED_SHARE);
  return { ...context, designer: shared(context.clock, `designer ${context.latencyFrames}`, create) };
}
