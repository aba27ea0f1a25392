// The transform of N real samples to N/2 + 1 bins, and back. N is a power of two, from SMALLEST_FFT up.

export const SMALLEST_FFT = 128;

/** A plan is N times this many floats. What it holds is up to the kernel set that filled it. */
export const PLAN_FLOATS_PER_SAMPLE = 4;

// Here a plan is cos and −sin of a full turn in N steps, then room for N complex numbers.
export function planFft(plan: Float32Array): void {
  const size = plan.length / PLAN_FLOATS_PER_SAMPLE;
  for (let i = 0; i < size; i++) {
    plan[i] = Math.cos((2 * Math.PI * i) / size);
    plan[size + i] = -Math.sin((2 * Math.PI * i) / size);
  }
}

/** Bin k is Σ samples[n] × e^(−2πikn/N). */
export function fft(re: Float32Array, im: Float32Array, samples: Float32Array, plan: Float32Array): void {
  const size = samples.length;
  for (let n = 0, slot = 0; n < size; n++, slot = nextReversed(slot, size)) {
    plan[2 * size + slot] = samples[n];
    plan[3 * size + slot] = 0;
  }
  butterflies(plan, size);
  for (let k = 0; k < re.length; k++) {
    re[k] = plan[2 * size + k];
    im[k] = plan[3 * size + k];
  }
}

/** Undoes `fft`, scale included. The imaginary parts of the first and the last bin are ignored. */
export function inverseFft(samples: Float32Array, re: Float32Array, im: Float32Array, plan: Float32Array): void {
  const size = samples.length;
  for (let k = 0, slot = 0; k < size; k++, slot = nextReversed(slot, size)) {
    const mirrored = k > size / 2;
    plan[2 * size + slot] = mirrored ? re[size - k] : re[k];
    plan[3 * size + slot] = k % (size / 2) === 0 ? 0 : mirrored ? im[size - k] : -im[k];
  }
  butterflies(plan, size);
  for (let n = 0; n < size; n++) samples[n] = plan[2 * size + n] / size;
}

/** Counts up with the bits in reverse order. */
function nextReversed(slot: number, size: number): number {
  let next = slot;
  let bit = size >> 1;
  for (; next & bit; bit >>= 1) next ^= bit;
  return next | bit;
}

function butterflies(plan: Float32Array, size: number): void {
  for (let span = 1; span < size; span *= 2) {
    const stride = size / (2 * span);
    for (let j = 0; j < span; j++) {
      const turnRe = plan[j * stride];
      const turnIm = plan[size + j * stride];
      for (let a = 2 * size + j; a < 3 * size; a += 2 * span) {
        const b = a + span;
        const re = plan[b] * turnRe - plan[b + size] * turnIm;
        const im = plan[b] * turnIm + plan[b + size] * turnRe;
        plan[b] = plan[a] - re;
        plan[b + size] = plan[a + size] - im;
        plan[a] += re;
        plan[a + size] += im;
      }
    }
  }
}
