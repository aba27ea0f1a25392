import { checkType } from '../dsp-ts/argument-types.ts';
import { Configuration } from './configuration.ts';
import type { Settings, UpmixerNode, UpmixerNodeOptions } from './types.ts';
import { closeNode, loadWorklet, sendValues, workletNode } from './worklet-node.ts';

/** An upmixer for a Web Audio graph, at the context's sample rate. It runs on the browser's audio thread. */
export async function createUpmixerNode(
  context: BaseAudioContext,
  options: UpmixerNodeOptions = {},
): Promise<UpmixerNode> {
  if (typeof context?.sampleRate !== 'number') throw new TypeError('the first argument must be an AudioContext');
  checkType('the options', options, 'object');
  const configuration = new Configuration({ sampleRateHz: context.sampleRate, ...options });
  if (configuration.sampleRateHz !== context.sampleRate) {
    throw new RangeError(`sampleRateHz can only be the context's, which is ${context.sampleRate}`);
  }
  await loadWorklet(context);
  const node = workletNode(context, configuration.setup, configuration.facts.speakers.length);
  return Object.assign(node, configuration.facts, {
    set: (settings: Settings) => sendValues(node, configuration.set(settings)),
    close: () => closeNode(node),
  });
}
