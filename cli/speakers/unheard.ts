// Channels that a bounce leaves out, though they carry sound.

import type { Channels } from '../../dsp-ts/blocks/context.ts';
import { gainFromDb } from '../../dsp-ts/blocks/units.ts';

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

export function unheardText(names: readonly string[]): string {
  return `${names.join(', ')} ${names.length === 1 ? "carries sound, but isn't" : "carry sound, but aren't"} heard`;
}
