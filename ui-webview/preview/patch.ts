// Which output of the audio device each speaker plays on.

import { connects, dryRoutes, type Route } from '../../dsp-ts/connections.ts';
import { findLayout, foldDownGain, holds, type Layout, MONO, STEREO } from '../../dsp-ts/layouts.ts';

/** A system takes these widths to mean these speakers, so 5.0 must leave a gap for the LFE. */
const CARRIERS = ['stereo', '5.1', '7.1'].map(findLayout);

const USUAL_ROOMS = ['9.1.6', '7.1.4', '5.1.4', '7.1', '5.1', 'quad'].map(findLayout);
const HEADPHONE_ROOM = findLayout('7.1.4');

export interface Patch {
  readonly channels: number;
  readonly routes: readonly Route[];
}

export function playsOn(layout: Layout, deviceChannels: number): boolean {
  return layout.seats.length <= deviceChannels;
}

/** The widest that the device can play, or else one to simulate. */
export function usualLayout(input: Layout, deviceChannels: number): Layout {
  return USUAL_ROOMS.find((room) => playsOn(room, deviceChannels) && connects(input, room)) ?? HEADPHONE_ROOM;
}

/** A layout that is too wide is folded down. That leaves a monitor's two channels as they are. */
export function patchFor(layout: Layout, deviceChannels: number): Patch {
  if (!playsOn(layout, deviceChannels)) {
    const routes = layout.speakers.flatMap((speaker, from) =>
      (['L', 'R'] as const).map((side, to) => ({ from, to, gain: foldDownGain(speaker, side) })),
    );
    return { channels: 2, routes: routes.filter(({ gain }) => gain > 0) };
  }
  const fitting = CARRIERS.find((carrier) => holds(carrier, layout) && playsOn(carrier, deviceChannels));
  const carrier = layout === MONO ? STEREO : (fitting ?? layout);
  return { channels: carrier.seats.length, routes: dryRoutes(layout, carrier) };
}
