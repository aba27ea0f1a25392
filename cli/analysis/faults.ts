// The faults of a stereo file, in words.

import type { Recording } from '../../dsp-ts/offline/recording.ts';
import { type Finding, type FoundFault, secondsOf, type UndecidedFault } from '../../dsp-ts/offline/repair/findings.ts';
import { figure } from '../terminal/figures.ts';

function findingText(finding: Finding): string {
  switch (finding.kind) {
    case 'skew':
      return `${finding.channel} is ${figure(finding.lateUs, 0)} µs late (skew)`;
    case 'imbalance':
      return `${finding.channel} is ${figure(finding.lowDb)} dB low (imbalance)`;
    case 'polarity':
      return 'one channel has inverted polarity';
    case 'dead-channel':
      return `${finding.channel} is dead${finding.lowDb ? ` or faint (${figure(finding.lowDb, 0)} dB down)` : ''}`;
  }
}

/** It gives times only for a fault that doesn't last throughout. */
export function faultText(fault: FoundFault, recording: Pick<Recording, 'frames' | 'sampleRateHz'>): string {
  const { fromSeconds, toSeconds } = fault;
  const throughout = fromSeconds === 0 && toSeconds >= secondsOf(recording);
  return findingText(fault) + (throughout ? '' : ` between ${figure(fromSeconds, 0)} and ${figure(toSeconds, 0)} s`);
}

export function hintOf({ channel, lowDb, correlation }: UndecidedFault): string {
  if (channel) return ` (${channel} is ${figure(lowDb)} dB lower)`;
  return correlation ? ` (the correlation is ${figure(correlation, 2)})` : '';
}

/** One text, or none if the list is empty. */
export function undecidedTexts(faults: readonly UndecidedFault[]): string[] {
  const names = faults.map((fault) => fault.kind.replace('dead-', 'a dead ') + hintOf(fault));
  return names.length > 0 ? [`can't tell about ${names.join(', ')}`] : [];
}
