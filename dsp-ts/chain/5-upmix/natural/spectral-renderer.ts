import type { Context } from '../../../blocks/context.ts';
import { OverlapAdd } from '../../../blocks/overlap-add.ts';
import { shared } from '../../../blocks/shared.ts';
import type { Frame } from '../../../blocks/stft.ts';
import { added, type Complex, createSpectrum, product, scaled, subtracted } from '../../../formulas/complex.ts';
import { type Arrays, formula } from '../../../formulas/formula.ts';
import type { Direction } from '../speech/background.ts';
import type { Ambience } from './ambience.ts';
import type { Fill } from './fill.ts';
import type { Renderer } from './renderer.ts';

const weightedSum = formula((left: Complex, right: Complex, gain: number) => scaled(added(left, right), gain));

const ambientPart = formula((left: Complex, right: Complex, gains: Ambience) => [
  added(scaled(left, gains.left), scaled(right, gains.across)),
  added(scaled(right, gains.right), scaled(left, gains.across)),
]);

/** Of the left ambience, the right one, and the fill's copy. It adds the last frame's copy, and makes the next. */
const filled = formula((parts: readonly Complex[], gain: number, voice: Direction): readonly Complex[] => [
  added(parts[0], scaled(parts[2], gain * voice.left)),
  added(parts[1], scaled(parts[2], gain * voice.right)),
  subtracted(scaled(parts[0], voice.right), scaled(parts[1], voice.left)),
]);

/** For `studio`: multiplies the bins of the very frames that were analysed. */
export function spectralRenderer(
  context: Context,
  frames: readonly Frame[],
  gains: Arrays<Ambience>,
  fill?: Fill,
): Renderer {
  const { kernels, grid } = context;
  const overlapAdd = new OverlapAdd(context);
  const ambience = frames.map(() => [createSpectrum(grid.bins), createSpectrum(grid.bins)]);
  const played = shared(context.clock, 'played spectrum', () => createSpectrum(grid.bins));
  const memory = fill?.active.inside.memory;
  const copy = memory ? [{ re: memory.floats(grid.bins), im: memory.floats(grid.bins) }] : [];
  const withCopy = ambience.map((pair) => [...pair, ...copy]);
  return {
    prepare(ambienceHeard) {
      for (let i = 0; ambienceHeard && i < frames.length; i++) {
        ambientPart.run(kernels, ambience[i], frames[i].left, frames[i].right, gains);
        if (fill?.active.state.on) filled.run(kernels, withCopy[i], withCopy[i], fill.gains, fill.voice);
      }
    },
    createSumPath() {
      const overlap = overlapAdd.createOverlap();
      return (out, sumGains) => {
        for (let i = 0; i < frames.length; i++) {
          weightedSum.run(kernels, played, frames[i].left, frames[i].right, sumGains);
          overlapAdd.take(out, i, played, overlap);
        }
      };
    },
    createAmbiencePath(filter) {
      const overlaps = [overlapAdd.createOverlap(), overlapAdd.createOverlap()];
      return (left, right) => {
        for (let side = 0; side < 2; side++) {
          for (let i = 0; i < frames.length; i++) {
            product.run(kernels, played, ambience[i][side], filter);
            overlapAdd.take(side === 0 ? left : right, i, played, overlaps[side]);
          }
        }
      };
    },
  };
}
