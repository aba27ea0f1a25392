import { FOLD_CONTROLS, FOLDS_INTO, foldGain, foldGainInBed } from '../fold-levels.ts';
import { SPEAKER, SPEAKERS } from '../layouts.ts';
import type { Channels, Context } from './context.ts';
import { Part } from './part.ts';
import { createRamps, type Ramp } from './ramp.ts';
import { Watch } from './watch.ts';

/** The fold-down's gains at the chosen levels. Every instance ramps them alike, so all agree sample by sample. */
export class FoldDown extends Part {
  /** By speaker index, for the speakers of the layout other than L and R. */
  readonly gains: readonly Ramp[] = createRamps(this.context, SPEAKERS.length);

  private readonly watch = new Watch(this.context, FOLD_CONTROLS);
  private readonly state = this.context.memory.keep({ moving: false });

  constructor(
    context: Context,
    private readonly gainOf = foldGain,
  ) {
    super(context);
  }

  /** Call it in each pass, also while the fold-down isn't used. */
  follow(): void {
    const { clock, controls, routing } = this.context;
    const moved = this.watch.changed();
    if (!clock.starts || !(moved || this.state.moving)) return;
    this.state.moving = moved;
    const { indices } = routing.layout;
    for (let i = 0; i < indices.length; i++) this.gains[indices[i]].moveTo(this.gainOf(controls.values, indices[i]));
  }

  /** Adds to `out` the speakers that fold into one side (0 is left), or with a `sign` of −1 takes them out of it. */
  into(out: Float32Array, speakers: Channels, side: number, sign: 1 | -1): void {
    const { indices } = this.context.routing.layout;
    for (let i = 0; i < indices.length; i++) {
      const speakerIndex = indices[i];
      if (speakerIndex > SPEAKER.R && FOLDS_INTO[side][speakerIndex])
        this.gains[speakerIndex].addTo(out, speakers[speakerIndex], sign);
    }
  }
}

/**
 * The fold-down of a bed's new speakers into their parents. Undefined if the input can carry no bed, to save memory.
 */
export function foldDownInBed(context: Context): FoldDown | undefined {
  return context.routing.takesBeds ? new FoldDown(context, foldGainInBed) : undefined;
}
