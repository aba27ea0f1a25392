import type { Channels } from '../blocks/context.ts';
import { Switch } from '../blocks/fade.ts';
import { Part } from '../blocks/part.ts';
import { untaped } from '../blocks/sequencer.ts';
import type { Repair } from '../chain/1-source/repair/repair.ts';
import { FAULTS } from '../faults/faults.ts';
import { FaultWatch } from '../faults/watch.ts';
import { STEREO } from '../layouts.ts';
import { FRAME } from './frame.ts';

/** Shows what the repair corrects. While that is off it listens by itself, so an open editor never changes the sound. */
export class FaultMeter extends Part {
  private readonly listening = new Switch(this.context);
  private readonly watch = new FaultWatch(this.listening.inside);
  private readonly show = untaped(this.context, (readings: Float32Array, watch: FaultWatch | undefined) => {
    for (let i = 0; i < FAULTS.length; i++) readings[FRAME.faults + i] = watch ? watch.faults[FAULTS[i]] : 0;
    readings[FRAME.undecidedFaults] = watch ? watch.status.undecided : 0;
    readings[FRAME.listensForFaults] = watch ? watch.status.listening : 1;
    readings[FRAME.faintSideDb] = watch ? watch.status.faintDb : 0;
  });

  take(source: Channels, repair: Repair, readings: Float32Array): void {
    const { clock, routing } = this.context;
    const listens = this.listening.follow(routing.source === STEREO && !repair.on);
    if (listens) this.watch.take(source);
    if (clock.starts) this.show(readings, listens ? this.watch : repair.on ? repair.watch : undefined);
  }
}
