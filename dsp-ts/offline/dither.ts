import type { Channels } from '../blocks/context.ts';

/**
 * Triangular noise of one step either way. Rounding then leaves a steady hiss, and no distortion. It is the same in
 * every run, and differs between channels.
 */
export class Dither {
  private state = 0x2545f491;

  constructor(private readonly step: number) {}

  /** A sample of exactly zero needs no rounding and gets no noise, so digital silence stays silent. */
  addTo(channels: Channels): void {
    const scale = this.step / 2 ** 16;
    let { state } = this;
    for (const channel of channels) {
      for (let i = 0; i < channel.length; i++) {
        // Marsaglia's xorshift. The two halves of its word are the two even draws that make a triangle.
        state ^= state << 13;
        state ^= state >>> 17;
        state ^= state << 5;
        if (channel[i] !== 0) channel[i] += ((state >>> 16) - (state & 0xffff)) * scale;
      }
    }
    this.state = state;
  }
}
