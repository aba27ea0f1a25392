import { dbFromGain } from '../../dsp-ts/blocks/units.ts';

const FALL_DB_PER_SECOND = 24;
const HOLD_SECONDS = 2;
const AVERAGE_SECONDS = 0.3;

/** How much of a leaky average is left after so long. */
export function keptAfter(seconds: number, timeConstantSeconds: number): number {
  return Math.exp(-seconds / timeConstantSeconds);
}

/** The ballistics of one level meter. Peaks are sample peaks. */
export class Level {
  power = 0;
  peakDb = -Infinity;
  heldDb = -Infinity;
  /** The highest since it was last cleared. Above 0, there has been an over. */
  highestDb = -Infinity;
  private heldSeconds = 0;

  take(peak: number, power: number, seconds: number): void {
    const levelDb = dbFromGain(peak);
    const kept = keptAfter(seconds, AVERAGE_SECONDS);
    this.power = kept * this.power + (1 - kept) * power;
    this.peakDb = Math.max(levelDb, this.peakDb - FALL_DB_PER_SECOND * seconds);
    this.highestDb = Math.max(this.highestDb, levelDb);
    this.heldSeconds += seconds;
    if (levelDb < this.heldDb && this.heldSeconds < HOLD_SECONDS) return;
    this.heldDb = this.peakDb;
    this.heldSeconds = 0;
  }
}
