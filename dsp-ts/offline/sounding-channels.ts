// Finds which of some channels carry sound.

import type { Channels } from '../blocks/context.ts';
import { gainFromDb } from '../blocks/units.ts';

/** Above the peaks of 16-bit dither, even with noise shaping. */
const AUDIBLE = gainFromDb(-50);

function sounds(samples: Float32Array): boolean {
  for (let i = 0; i < samples.length; i++) if (Math.abs(samples[i]) > AUDIBLE) return true;
  return false;
}

export class SoundingChannels {
  private readonly sounding = new Set<number>();

  /** In rising order. */
  get found(): number[] {
    return [...this.sounding].sort((a, b) => a - b);
  }

  take(chunk: Channels, watched: readonly number[]): void {
    for (const channel of watched)
      if (!this.sounding.has(channel) && sounds(chunk[channel])) this.sounding.add(channel);
  }
}
