// libsamplerate's best sinc converter. It has a linear phase, and adds no delay.

import { createRequire } from 'node:module';

/** What is used of the package. Its samples are interleaved. To set a rate starts it anew. */
interface Converter {
  readonly nChannels: number;
  inputSampleRate: number;
  outputSampleRate: number;
  full(samples: Float32Array): Float32Array;
}

interface Library {
  readonly ConverterType: { readonly SRC_SINC_BEST_QUALITY: number };
  create(channels: number, from: number, to: number, options: { converterType: number }): Promise<Converter>;
}

/** The package's limits: on either side of the ratio, on the ratio itself, and on the samples of one call. */
export const MOST = { term: 192000, ratio: 256, samples: 2 ** 19 };

/** Each has a heap of its own, which only the garbage collector could free. So they are used again. */
const idle: Converter[] = [];

function create(channels: number): Promise<Converter> {
  const library: Library = createRequire(import.meta.url)('@alexanderolsen/libsamplerate-js');
  return library.create(channels, 1, 1, { converterType: library.ConverterType.SRC_SINC_BEST_QUALITY });
}

/** Lends `use` one in its initial state. */
export async function withConverter(
  channels: number,
  from: number,
  to: number,
  use: (convert: Converter['full']) => Promise<void>,
): Promise<void> {
  const found = idle.findIndex(({ nChannels }) => nChannels === channels);
  const converter = found < 0 ? await create(channels) : idle.splice(found, 1)[0];
  Object.assign(converter, { inputSampleRate: from, outputSampleRate: to });
  try {
    await use((samples) => converter.full(samples));
  } finally {
    idle.push(converter);
  }
}
