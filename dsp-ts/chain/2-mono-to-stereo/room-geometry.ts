import { radiansFrom } from '../../blocks/units.ts';

/** The gain grows without limit as an opening angle nears 0° or 180°. An omni reaches this one at about 17°. */
export const LARGEST_GAIN = 4;

/** Stands in for the sine of 0° and of 180°. */
const SMALLEST_SINE = 1e-3;

/** One of the two delayed copies that make the side signal. */
export class Reflection {
  /** The patent's gain P. */
  gain = 0;
  /** The patent's delay L, as a share of the time scale s: from 0 to 1. */
  delay = 0;

  /** `pattern` runs from 0 (omni) to 1 (figure-eight). A positive `sourceDegrees` is toward this opening's side. */
  place(pattern: number, sourceDegrees: number, openingDegrees: number): void {
    const source = radiansFrom(sourceDegrees);
    const opening = radiansFrom(openingDegrees);
    const toSource = sensitivity(pattern, source);
    const offset = sensitivity(pattern, opening) / (2 * Math.max(Math.sin(opening), SMALLEST_SINE));
    const square = Math.max(0, offset * offset + toSource * toSource - 2 * offset * toSource * Math.sin(source));
    this.gain = Math.min(square, LARGEST_GAIN);
    // A source outside the opening would need a copy that comes early.
    this.delay = Math.max(0, Math.sqrt(square) - offset);
  }
}

/** The polar distance f, which has no sign. */
function sensitivity(pattern: number, radians: number): number {
  return Math.abs(1 - pattern + pattern * Math.cos(radians));
}
