// What the channels of the input bus carry, from the meters' frames.

import { computed, signal } from '@preact/signals';
import { GROUP_OF, layoutWithin } from '../../dsp-ts/detection/channel-groups.ts';
import { countStereo, newStereoCount, SOUNDING } from '../../dsp-ts/detection/rules.ts';
import { SPEAKERS } from '../../dsp-ts/layouts.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { detectedBed, source } from './setup.ts';
import { numberOf } from './values.ts';

/** A channel counts as sounding for this long after its last sound, so that a notice can be read. */
const LINGER_SECONDS = 5;

const silentSeconds = SPEAKERS.map(() => LINGER_SECONDS);
const count = newStereoCount();
const group = signal(0);

/** By speaker index. */
export const sounding = SPEAKERS.map(() => signal(false));

/** True once L and R have played alone for as long as `source-detect` would wait. */
export const onlyStereo = signal(false);

/** The source as it is played now. */
export const playedSource = computed(() =>
  detectedBed.value ? layoutWithin(detectedBed.value, group.value) : source.value,
);

export function trackInput(frame: Float32Array): void {
  const seconds = frame[FRAME.seconds];
  let fronts = 0;
  let others = 0;
  for (let speakerIndex = 0; speakerIndex < SPEAKERS.length; speakerIndex++) {
    const peak = frame[FRAME.inputPeaks + speakerIndex];
    silentSeconds[speakerIndex] = peak > SOUNDING ? 0 : silentSeconds[speakerIndex] + seconds;
    sounding[speakerIndex].value = silentSeconds[speakerIndex] < LINGER_SECONDS;
    if (GROUP_OF[speakerIndex] === 0) fronts = Math.max(fronts, peak);
    else others = Math.max(others, peak);
  }
  countStereo(count, fronts, others, seconds);
  onlyStereo.value = 1000 * count.seconds >= numberOf('source-hold');
  // The silent frames that the editor makes up, when the host sends none, don't name a channel group.
  if (fronts + others > 0) group.value = frame[FRAME.detectedGroup];
}
