// The fold-down of a mix that was decoded from Lt/Rt.

import { createChannels } from '../../blocks/context.ts';
import { Fft } from '../../filters/fft.ts';
import { Grid } from '../../filters/grid.ts';
import { plus } from '../../formulas/arithmetic.ts';
import { createSpectrum, product } from '../../formulas/complex.ts';
import type { Kernels } from '../../kernels/index.ts';
import { type Layout, SPEAKER } from '../../layouts.ts';
import { carrierOf, type Encoding, encodingGain, isSurround } from '../../lt-rt/encodings.ts';
import { turnAt } from '../../lt-rt/shift.ts';
import { type Matrix, mixed, type Recording } from '../recording.ts';

/** The shift has died away by then, to each side. */
const SHIFT_SECONDS = 0.15;

function matrixOf(layout: Layout, encoding: Encoding, counts: (carrier: number) => boolean): Matrix {
  const carriers = layout.indices.map((speakerIndex) => carrierOf(speakerIndex, layout));
  return [0, 1].map((side) =>
    carriers.map((carrier) => (carrier !== SPEAKER.LFE && counts(carrier) ? encodingGain(encoding, carrier, side) : 0)),
  );
}

function shifted(kernels: Kernels, recording: Recording): Recording {
  const { sampleRateHz } = recording;
  const margin = Math.ceil(SHIFT_SECONDS * sampleRateHz);
  const readerFor = (frames: number): Recording['read'] => {
    const size = 2 ** Math.ceil(Math.log2(frames + 2 * margin));
    const grid = new Grid(kernels, sampleRateHz, size);
    const transform = new Fft(kernels, size);
    const [turn, bins] = [createSpectrum(grid.bins), createSpectrum(grid.bins)];
    const around = createChannels(recording.channels, size);
    turnAt.run(kernels, turn, grid.hz, sampleRateHz / 2, 1);
    return (channels, start) => {
      recording.read(around, start - margin);
      for (const [i, channel] of channels.entries()) {
        transform.forward(bins.re, bins.im, around[i]);
        product.run(kernels, bins, bins, turn);
        transform.inverse(bins.re, bins.im);
        channel.set(transform.frame.subarray(margin, margin + frames));
      }
    };
  };
  const readers: Record<number, Recording['read']> = {};
  return {
    ...recording,
    read(channels, start) {
      readers[channels[0].length] ??= readerFor(channels[0].length);
      readers[channels[0].length](channels, start);
    },
  };
}

/** Lt and Rt. With `shifts`, the surrounds are turned by 90° on the way. */
export function reEncoded(
  kernels: Kernels,
  upmix: Recording,
  layout: Layout,
  encoding: Encoding,
  shifts: boolean,
): Recording {
  const partOf = (counts: (carrier: number) => boolean): Recording =>
    mixed(kernels, upmix, matrixOf(layout, encoding, counts));
  if (!shifts) return partOf(() => true);
  const [front, behind] = [partOf((carrier) => !isSurround(carrier)), shifted(kernels, partOf(isSurround))];
  return {
    ...front,
    read(channels, start) {
      const surrounds = createChannels(2, channels[0].length);
      front.read(channels, start);
      behind.read(surrounds, start);
      for (const [side, channel] of channels.entries()) plus.run(kernels, channel, channel, surrounds[side]);
    },
  };
}
