// The network leaves a little of every voice behind, as it can't tell a breath from the background. Where there is no
// background, the whole sound can count as the voice. So this looks for the signs of one.

import { fieldsOf } from '../blocks/cells.ts';
import type { Channels } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { clamp } from '../blocks/units.ts';
import { type Arrays, formula, sum } from '../formulas/formula.ts';
import { KNOTS, type Listening } from '../network/bands.ts';
import { SILENCE } from './predictions.ts';

/** An offset or a rumble below this bin, about 70 Hz, is no background. */
const LOWEST_BIN = 3;

/** How much of the loudest frame's power is left after another frame. */
const KEPT_PEAK = 0.995;

/** The share of the peak by which the floor rises in a frame, while the network has no opinion. */
const RISE = 3e-7;

/** A voice is alone while the floor is under the first share of the peak, and not once it is over the second. */
const FLOORS = [4e-4, 1.2e-3];

/** The same for the share of the frame that doesn't come from one place. */
const WIDTHS = [0.003, 0.02];

/** And for the network's log odds that a voice is alone. */
const ODDS = [-3, -4];

export interface Image {
  readonly mid: number;
  readonly side: number;
  readonly lean: number;
}

interface Signs {
  readonly peak: number;
  /** The quietest recent frame. It rises fast while the network hears a background or no voice, and hardly at all while not. */
  readonly floor: number;
  /** From 0 to 1. */
  readonly speechOnly: number;
}

const imageOf = sum(({ mid, side, lean }: Image, bin: number): Image => {
  const counts = bin >= LOWEST_BIN ? 1 : 0;
  return { mid: counts * mid, side: counts * side, lean: counts * lean };
});

const within = (value: number, ends: readonly number[]): number => clamp((ends[1] - value) / (ends[1] - ends[0]), 0, 1);

const weighed = formula((past: Signs, image: Image, verdicts: readonly number[]): Signs => {
  const [speaks, alone] = verdicts;
  const mid = image.mid + SILENCE;
  const peak = Math.max(KEPT_PEAK * past.peak, mid);
  const doubt = clamp(-2 * alone, -16, 16) + 2 * clamp(-speaks, 0, 3);
  const floor = Math.min(past.floor + peak * RISE * Math.exp(doubt), image.mid);
  const width = image.side / mid - (image.lean / mid) ** 2;
  return { peak, floor, speechOnly: within(floor / peak, FLOORS) * within(width, WIDTHS) * within(alone, ODDS) };
});

export class SpeechOnlyDetector extends Part<Listening> {
  private readonly signs = fieldsOf(this.context.memory.floats(3), ['peak', 'floor', 'speechOnly']);
  private readonly image = fieldsOf(new Float32Array(3), ['mid', 'side', 'lean']);
  private readonly bins = Float32Array.from(KNOTS);
  /** A cell: 1 while one voice is all that sounds, and 0 while it is not. */
  readonly value = this.signs.speechOnly;

  follow(perBand: Arrays<Image>, verdicts: Channels): void {
    imageOf.run(this.context.kernels, this.image, perBand, this.bins);
    weighed.run(this.context.kernels, this.signs, this.signs, this.image, verdicts);
  }
}
