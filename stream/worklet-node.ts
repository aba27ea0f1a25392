// The page's side of worklet.ts.

import { findLayout } from '../dsp-ts/layouts.ts';
import type { ToWorklet, WorkletSetup } from './worklet.ts';

/** worklet.ts, bundled. The build fills it in, so that a site has no file to serve. */
declare const WORKLET_SCRIPT: string;

const loaded = new WeakMap<BaseAudioContext, Promise<void>>();

async function addModule({ audioWorklet }: BaseAudioContext): Promise<void> {
  if (!audioWorklet) throw new Error('a browser has audio worklets only on https pages and on localhost');
  const address = URL.createObjectURL(new Blob([WORKLET_SCRIPT], { type: 'text/javascript' }));
  await audioWorklet.addModule(address).finally(() => URL.revokeObjectURL(address));
}

/** A context may register a processor only once. */
export async function loadWorklet(context: BaseAudioContext): Promise<void> {
  if (!loaded.has(context)) loaded.set(context, addModule(context));
  await loaded.get(context);
}

/** It plays so many of the bus's first channels. A source of another width is mixed to the input, as Web Audio does. */
export function workletNode(context: BaseAudioContext, setup: WorkletSetup, outputChannels: number): AudioWorkletNode {
  return new AudioWorkletNode(context, 'upstage', {
    channelCount: findLayout(setup.input).indices.length,
    channelCountMode: 'explicit',
    outputChannelCount: [outputChannels],
    processorOptions: setup,
  });
}

export function sendValues(node: AudioWorkletNode, values: Float64Array): void {
  node.port.postMessage(values satisfies ToWorklet);
}

/** Until then the browser keeps the engine, and runs it. */
export function closeNode(node: AudioWorkletNode): void {
  node.port.postMessage(null satisfies ToWorklet);
  node.disconnect();
}
