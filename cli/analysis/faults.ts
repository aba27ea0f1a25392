// The faults of a stereo file, for reports.

import type { Fault } from '../../dsp-ts/faults/faults.ts';
import type { Recording } from '../../dsp-ts/offline/recording.ts';
import type { Trajectories } from '../../dsp-ts/offline/repair/survey.ts';
import { figure } from '../terminal/figures.ts';

type Side = 'L' | 'R';

type Finding =
  | { readonly kind: 'skew'; readonly channel: Side; readonly lateUs: number }
  | { readonly kind: 'imbalance'; readonly channel: Side; readonly lowDb: number }
  | { readonly kind: 'polarity' }
  | { readonly kind: 'dead-channel'; readonly channel: Side };

/** An amount is the median over the time that has the fault. */
export type FoundFault = Finding & { readonly fromSeconds: number; readonly toSeconds: number };

const sideOf = (value: number): Side => (value > 0 ? 'R' : 'L');
const tenths = (value: number): number => Math.round(10 * Math.abs(value)) / 10;

const FINDINGS: Readonly<Record<Fault, (value: number) => Finding>> = {
  skewUs: (value) => ({ kind: 'skew', channel: sideOf(value), lateUs: tenths(value) }),
  imbalanceDb: (value) => ({ kind: 'imbalance', channel: sideOf(value), lowDb: tenths(value) }),
  inverted: () => ({ kind: 'polarity' }),
  dead: (value) => ({ kind: 'dead-channel', channel: sideOf(value) }),
};

const lengthOf = ({ frames, sampleRateHz }: Pick<Recording, 'frames' | 'sampleRateHz'>): number =>
  frames / sampleRateHz;

/** `startSeconds` is where the recording starts, if it is an excerpt. */
export function faultsOf(trajectories: Trajectories, recording: Recording, startSeconds = 0): FoundFault[] {
  return Object.entries(FINDINGS).flatMap(([fault, findingOf]) => {
    const summary = trajectories[fault as Fault].summary(lengthOf(recording));
    if (!summary) return [];
    return {
      ...findingOf(summary.usual),
      fromSeconds: tenths(startSeconds + summary.fromSeconds),
      toSeconds: tenths(startSeconds + summary.toSeconds),
    };
  });
}

function findingText(finding: Finding): string {
  switch (finding.kind) {
    case 'skew':
      return `${finding.channel} is ${figure(finding.lateUs, 0)} µs late (skew)`;
    case 'imbalance':
      return `${finding.channel} is ${figure(finding.lowDb)} dB low (imbalance)`;
    case 'polarity':
      return 'one channel has inverted polarity';
    case 'dead-channel':
      return `${finding.channel} is dead`;
  }
}

/** It gives times only for a fault that doesn't last throughout. */
export function faultText(fault: FoundFault, recording: Pick<Recording, 'frames' | 'sampleRateHz'>): string {
  const { fromSeconds, toSeconds } = fault;
  const throughout = fromSeconds === 0 && toSeconds >= tenths(lengthOf(recording));
  return findingText(fault) + (throughout ? '' : ` between ${figure(fromSeconds, 0)} and ${figure(toSeconds, 0)} s`);
}
