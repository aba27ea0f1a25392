import type { Channels, Context, Step } from '../../blocks/context.ts';
import { Part } from '../../blocks/part.ts';
import type { Frame } from '../../blocks/stft.ts';

/**
 * One way to make speakers from the source. In each pass, the upmix calls these members in the order in which they
 * stand here, for every method that applies. Several can sound at once: the classic centre plays beside natural's
 * ambience, and a method that is switched off rings out. So a method adds to the speakers, and fades its own input.
 */
export abstract class Method<Of extends Context = Context> extends Part<Of> {
  /** True if the routing calls for this method. The routing changes only while the chain is reset. */
  abstract get applies(): boolean;

  /** Takes in the source. */
  begin(_speakers: Channels, _source: Channels): void {}

  /** Runs the STFT of L and R, if the method has one. The speech stage reuses the frames. */
  analyse(): readonly Frame[] | undefined {
    return undefined;
  }

  /** The work that follows the speech model's answer, in pieces that a plugin can spread over its host's calls. */
  readonly steps: readonly Step[] = [];

  /** Runs once the speech has been placed, so C is complete. */
  finish(_speakers: Channels, _source: Channels): void {}

  /** Adds sound that has a place of its own, which diffusion must spare. */
  placeObject(_speakers: Channels): void {}
}
