import type { Kernels } from '../../kernels/index.ts';
import type { Progress } from '../progress.ts';
import { isSilent, mixed, type Recording, scan } from '../recording.ts';
import { dotOf } from '../sums.ts';
import { MID_AND_SIDE } from './reference.ts';

/** A side signal that is 60 dB down is no more than dither. */
const MONO_SIDE_SHARE = 1e-6;

/** (L + R) / 2 */
export const midOf = (kernels: Kernels, stereo: Recording): Recording => mixed(kernels, stereo, [MID_AND_SIDE[0]]);

/** True if the two channels are the same. */
export async function isDualMono(kernels: Kernels, stereo: Recording, progress: Progress): Promise<boolean> {
  const energies = [0, 0];
  await scan(mixed(kernels, stereo, MID_AND_SIDE), progress, (chunk) => {
    for (const [i, signal] of chunk.entries()) energies[i] += dotOf(kernels, signal, signal);
  });
  return energies[1] <= MONO_SIDE_SHARE * energies[0] || isSilent(energies[1], stereo);
}
