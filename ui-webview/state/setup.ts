// The host's buses, and what the signal chain makes of them.

import { computed, signal } from '@preact/signals';
import { STEREO } from '../../dsp-ts/layouts.ts';
import { Routing } from '../../dsp-ts/routing.ts';
import type { Setup } from '../bridge/protocol.ts';
import { allValues } from './values.ts';

/** Undefined until the host has answered. */
export const setup = signal<Setup | undefined>(undefined);

const routing = computed(() => {
  const followed = new Routing(setup.value?.input ?? STEREO, setup.value?.output ?? STEREO);
  followed.follow(allValues());
  return followed;
});

export const source = computed(() => routing.value.source);
export const detectedBed = computed(() => routing.value.bed);
export const layout = computed(() => routing.value.layout);
export const simulation = computed(() => routing.value.simulation);
export const ambisonic = computed(() => routing.value.ambisonicChannels > 0);
export const decodes = computed(() => routing.value.matrix.decodes);
export const encodes = computed(() => routing.value.matrix.encodes);
export const fromBed = computed(() => routing.value.fromBed);
export const monitored = computed(() => routing.value.monitorChannels(allValues()) > 0);
