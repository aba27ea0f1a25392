import type { Channels } from '../../../blocks/context.ts';
import type { Frame } from '../../../blocks/stft.ts';
import type { SpeechModel } from '../../../speech/model.ts';

export interface SpeechPart {
  readonly out: Float32Array;
  /** For each bin. */
  readonly shares: Float32Array;
}

/** Takes the speech out of the sum of a pair. */
export interface Separator {
  readonly model: SpeechModel;
  /** For each bin of the chain's grid, the share of it that is speech. */
  readonly share: Float32Array;
  /** Call it in each pass. `frames` are the pair's own, if another stage has them already. */
  listen(pair: Channels, frames: readonly Frame[] | undefined): void;
  /** Adds the speech to `out`, as late as the chain's other paths. In `studio`, it can add a `part` of it to another signal. */
  play(out: Float32Array, part?: SpeechPart): void;
}
