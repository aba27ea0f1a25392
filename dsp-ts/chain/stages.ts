import type { Channels, Context, Step } from '../blocks/context.ts';
import type { CorrelationHold } from './2-mono-to-stereo/correlation-hold.ts';
import { MonoToStereo } from './2-mono-to-stereo/mono-to-stereo.ts';
import { Widener } from './3-widener/widener.ts';
import { Bass } from './4-bass/bass.ts';
import type { Detection } from './5-upmix/bed/bed.ts';
import { Upmix } from './5-upmix/upmix.ts';

export interface Stages {
  readonly steps: readonly Step[];
  /** A cell: the share of the newest block's power that is speech. */
  readonly speechShare: Float32Array;
}

/** Lets the meters read the source as the upmix gets it. */
export type Probe = (source: Channels, hold: CorrelationHold) => void;

/** The stages that turn a source into speakers, in order. Mono and stereo have one set, and the bed path another. */
export function createStages(context: Context, probe: Probe, detection?: Detection): Stages {
  const monoToStereo = new MonoToStereo(context);
  const widener = new Widener(context);
  const bass = new Bass(context);
  const upmix = new Upmix(context, detection);
  const steps: Step[] = [
    (_, source) => {
      monoToStereo.process(source);
      widener.process(source);
      monoToStereo.listen();
      probe(source, monoToStereo.room.hold);
    },
    (speakers, source) => bass.process(speakers, source),
    ...upmix.steps,
  ];
  return { steps, speechShare: upmix.speechShare };
}
