// The column of one level meter.

import { clamp, powerDb } from '../../dsp-ts/blocks/units.ts';
import { type Colour, tint } from '../colours.ts';
import type { Painter } from '../controls/picture.tsx';
import type { Level } from '../state/level.ts';
import { drawn } from '../state/readings.ts';

export const FLOOR_DB = -60;
export const CEILING_DB = 3;

const PEAK_OPACITY = 0.38;

/** The thickness of the held peak's line, as a share of the column. */
const HELD_SHARE = 0.008;

export interface Bar {
  readonly level: Level;
  readonly colour: Colour;
}

/** How much of its column a level fills. */
export function shareOf(levelDb: number): number {
  return clamp((levelDb - FLOOR_DB) / (CEILING_DB - FLOOR_DB), 0, 1);
}

export function barPainter({ level, colour }: Bar): Painter {
  const [rms, peak, held] = [tint(colour, 1), tint(colour, PEAK_OPACITY), tint('held', 1)];
  return (pen) => {
    const { width, height } = pen.canvas;
    const fill = (ink: string, levelDb: number, depth: number): void => {
      pen.fillStyle = ink;
      pen.fillRect(0, Math.round(height * (1 - shareOf(levelDb))), width, depth);
    };
    return () => {
      void drawn.levels.value;
      fill(peak, level.peakDb, height);
      fill(rms, powerDb(level.power), height);
      fill(held, level.heldDb, Math.ceil(HELD_SHARE * height));
    };
  };
}
