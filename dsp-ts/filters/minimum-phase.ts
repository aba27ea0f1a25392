import type { Fft } from './fft.ts';

/** The minimum phase for gains with these natural logarithms. It comes from the cepstrum, and allocates. */
export function minimumPhase(transform: Fft, logGains: Float32Array): Float32Array {
  const halfRadians = new Float32Array(logGains.length);
  transform.inverse(logGains, new Float32Array(logGains.length));
  transform.frame.fill(0, transform.frame.length / 2);
  transform.forward(new Float32Array(logGains.length), halfRadians);
  return halfRadians.map((half) => 2 * half);
}
