import { sumOf } from '../../../dsp-ts/offline/sums.ts';
import { freeBytesIn } from '../../platform/file-system/calls.ts';

/** The room that a batch's running jobs have asked for, so that two of them don't count on the same free bytes. */
export class DiskClaims {
  private readonly claims = new Map<Promise<unknown>, number>();

  /**
   * Waits until these bytes fit beside the other claims, or until there are none. The job then finds out for itself
   * whether the disk is too full. The claim lasts until `ended` settles.
   */
  async claim(folder: string, bytes: number, ended: Promise<unknown>): Promise<void> {
    const { claims } = this;
    while (claims.size > 0 && freeBytesIn(folder) < bytes + sumOf([...claims.values()]))
      await Promise.race(claims.keys());
    const released: Promise<unknown> = Promise.allSettled([ended]).then(() => claims.delete(released));
    claims.set(released, bytes);
  }
}
