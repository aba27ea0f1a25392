// When the model has found speech lately.

import { computed } from '@preact/signals';
import { numberOf } from './values.ts';

/** Together they last as long as the meters take to settle, so the trace is empty when they stop. */
export const SPEECH_STEPS = 60;
const STEP_SECONDS = 0.08;

export const modelRuns = computed(() =>
  (['speech-focus', 'speech-solo', 'speech-mute'] as const).some((id) => numberOf(id) > 0),
);

/** The greatest share of speech in each step, the newest last. */
export const speechTrace: number[] = new Array(SPEECH_STEPS).fill(0);

let greatest = 0;
let stepSeconds = 0;

export function trackSpeech(share: number, seconds: number): void {
  greatest = Math.max(greatest, share);
  for (stepSeconds += seconds; stepSeconds >= STEP_SECONDS; stepSeconds -= STEP_SECONDS) {
    speechTrace.shift();
    speechTrace.push(greatest);
    if (stepSeconds < 2 * STEP_SECONDS) greatest = 0;
  }
}
