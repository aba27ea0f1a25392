// Under a voice, the ambience must give up what lies in the voice's direction: for a centred one, L + R. What is left
// would play out of phase in the two sides. So a delayed copy of it, which is uncorrelated with it, fills the gap.

import type { Context } from '../../../blocks/context.ts';
import type { Switch } from '../../../blocks/fade.ts';
import type { Arrays } from '../../../formulas/formula.ts';
import type { Direction } from '../speech/background.ts';

export interface Fill {
  /** A renderer plays the fill while this is on, and keeps the copy's past inside it. */
  readonly active: Switch<Context>;
  /** Cells: the voice's direction. The copy is taken across it, and added along it. */
  readonly voice: Arrays<Direction>;
  /** The copy's gain in each bin. */
  readonly gains: Float32Array;
}
