// Which output of the audio device each speaker plays on.

import { connects, dryRoutes, type Route } from '../../dsp-ts/connections.ts';
import { foldDownGain } from '../../dsp-ts/fold-levels.ts';
import { findLayout, holds, LAYOUTS, type Layout, MONO, STEREO } from '../../dsp-ts/layouts.ts';
import { defaultValues } from '../../dsp-ts/settings/parameters.ts';

/** A system takes these widths to mean these speakers, so 5.0 must leave a gap for the LFE. */
const CARRIERS = ['stereo', '5.1', '7.1'].map(findLayout);

const PREFERRED_LAYOUTS = ['9.1.6', '7.1.4', '5.1.4', '7.1', '5.1', 'quad'].map(findLayout);
const HEADPHONE_LAYOUT = findLayout('7.1.4');

export interface Patch {
  readonly channels: number;
  readonly routes: readonly Route[];
}

export function playsOn(layout: Layout, deviceChannels: number): boolean {
  return layout.indices.length <= deviceChannels;
}

/** A bed may also be folded down to stereo. */
export function layoutsFor(input: Layout): Layout[] {
  return LAYOUTS.filter((layout) => layout === STEREO || connects(input, layout));
}

/** The widest that the device can play, or else one to simulate. */
export function usualLayout(input: Layout, deviceChannels: number): Layout {
  return (
    PREFERRED_LAYOUTS.find((layout) => playsOn(layout, deviceChannels) && connects(input, layout)) ?? HEADPHONE_LAYOUT
  );
}

/** A layout that is too wide is folded down, for a bypassed bed. That leaves a monitor's two channels as they are. */
export function patchFor(layout: Layout, deviceChannels: number): Patch {
  if (!playsOn(layout, deviceChannels)) {
    const routes = layout.indices.flatMap((speakerIndex, from) =>
      [0, 1].map((to) => ({ from, to, gain: foldDownGain(defaultValues(), speakerIndex, to) })),
    );
    return { channels: 2, routes: routes.filter(({ gain }) => gain > 0) };
  }
  const fitting = CARRIERS.find((carrier) => holds(carrier, layout) && playsOn(carrier, deviceChannels));
  const carrier = layout === MONO ? STEREO : (fitting ?? layout);
  return { channels: carrier.indices.length, routes: dryRoutes(layout, carrier) };
}

/** Takes the layout's channels from `source`, and gives a node with the device's. */
export function patched(source: AudioNode, layout: Layout, { channels, routes }: Patch): AudioNode {
  const { context } = source;
  const speakers = new ChannelSplitterNode(context, { numberOfOutputs: layout.indices.length });
  const device = new ChannelMergerNode(context, { numberOfInputs: channels });
  source.connect(speakers);
  for (const { from, to, gain } of routes)
    speakers.connect(new GainNode(context, { gain }), from).connect(device, 0, to);
  return device;
}
