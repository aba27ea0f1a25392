import type { Channels, Context, Step } from '../blocks/context.ts';
import { Repair } from './1-source/repair/repair.ts';
import type { CorrelationHold } from './2-mono-to-stereo/correlation-hold.ts';
import { MonoToStereo } from './2-mono-to-stereo/mono-to-stereo.ts';
import { Widener } from './3-widener/widener.ts';
import { Bass } from './4-bass/bass.ts';
import { Upmix } from './5-upmix/upmix.ts';

export interface Stages {
  readonly steps: readonly Step[];
  /** A cell: the share of the newest block's power that is speech. */
  readonly speechShare: Float32Array;
}

/** The points between the stages at which the meters read the source. */
export interface Probes {
  repaired(source: Channels, repair: Repair): void;
  widened(source: Channels, hold: CorrelationHold): void;
}

/**
 * The stages that turn a source into speakers, in order. The main path has one set, with `probes`. The bed path has
 * another, with the channel groups that are `detected`.
 */
export function createStages(context: Context, path: { probes?: Probes; detected?: Channels }): Stages {
  const { probes, detected } = path;
  const repair = new Repair(context);
  const monoToStereo = new MonoToStereo(context);
  const widener = new Widener(context);
  const bass = new Bass(context);
  const upmix = new Upmix(context, detected);
  const steps: Step[] = [
    (_, source) => {
      repair.process(source);
      probes?.repaired(source, repair);
      monoToStereo.process(source);
      widener.process(source);
      monoToStereo.listen();
      probes?.widened(source, monoToStereo.room.hold);
    },
    (speakers, source) => bass.process(speakers, source),
    ...upmix.steps,
  ];
  return { steps, speechShare: upmix.speechShare };
}
