import { Part } from '../../../blocks/part.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { PAIRS, type Pair } from '../pairs.ts';
import { Delay } from './delay.ts';
import { ABOVE, AROUND } from './layers.ts';
import { Tone } from './tone.ts';
import { Transients } from './transients.ts';

const EXACT = parameterIndex('exact-downmix');

/** Each layer has three pairs. A spare one serves a method that makes one of them in two ways at once. */
const SPARE_SLOT = 3;
const CHANNELS = 2 * (SPARE_SLOT + 1);

/** The tone and the delay of one pair. */
export interface PairFilter {
  readonly on: boolean;
  /** In place. */
  process(signal: Float32Array, side: number): void;
}

/**
 * The mixer's controls for the speakers that an upmix adds around and above: attacks, tone and delay. The stereo
 * methods, the decoder and a bed never play at once, so they share its filters.
 */
export class Space extends Part {
  readonly transients = new Transients(this.context);
  readonly exactness = new Ramp(this.context);

  private readonly tones = [AROUND, ABOVE].map((layer) => new Tone(this.context, layer, CHANNELS));
  private readonly delays = [AROUND, ABOVE].map((layer) => new Delay(this.context, layer));

  /** Call it in each pass, before any of its parts runs. */
  follow(): void {
    this.exactness.moveTo(this.context.controls.values[EXACT]);
    this.transients.followControl();
    for (let layer = 0; layer < 2; layer++) {
      this.tones[layer].follow();
      this.delays[layer].follow();
    }
  }

  /** For a constructor. */
  filterOf(pair: Pair, spare = false): PairFilter {
    const slot = spare ? SPARE_SLOT : PAIRS.filter(({ above }) => above === pair.above).indexOf(pair);
    const [tone, delay] = [this.tones[+pair.above], this.delays[+pair.above]];
    delay.provideFor(2 * slot + 1);
    return {
      get on() {
        return tone.gate.state.on || delay.gate.state.on;
      },
      process(signal, side) {
        tone.process(signal, 2 * slot + side);
        delay.process(signal, 2 * slot + side);
      },
    };
  }
}
