import type { Channels } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { LAYOUTS } from '../../../layouts.ts';
import { carrierOf, isSurround } from '../../../lt-rt/encodings.ts';
import { Shifter } from '../../../lt-rt/shift.ts';
import type { Routing } from '../../../routing.ts';

export function shiftsBed(routing: Routing, wholeBlocks: boolean): boolean {
  const { fromBed, matrix } = routing;
  return wholeBlocks && fromBed && matrix.encodes && matrix.encoding.shifted;
}

/** Shifts a bed's surrounds for the monitor's encoder, which has no latency left to do so itself. */
export class BedShift extends Part<DesignerContext> {
  /** The input's speakers that the encoder takes for surrounds in some layout. */
  private readonly surrounds = this.context.routing.input.indices.filter((speakerIndex) =>
    LAYOUTS.some((layout) => isSurround(carrierOf(speakerIndex, layout))),
  );
  private readonly shifter = new Shifter(this.context, this.surrounds.length);

  process(speakers: Channels, source: Channels): void {
    const { routing, wholeBlocks } = this.context;
    if (!shiftsBed(routing, wholeBlocks)) return;
    for (let i = 0; i < this.surrounds.length; i++) {
      const speakerIndex = this.surrounds[i];
      if (!routing.source.has[speakerIndex] || !isSurround(carrierOf(speakerIndex, routing.layout))) continue;
      this.shifter.shift(speakers[speakerIndex], source[speakerIndex], i);
    }
  }
}
