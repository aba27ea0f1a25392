// A programme whose layout changes has an engine for each layout, which gets its own parts and silence elsewhere.
// Their sum needs no switch: an upmix rings out over the bed that follows, and a bed is whole from its first frame.

import { type Channels, createChannels } from '../../blocks/context.ts';
import type { Layout } from '../../layouts.ts';
import { CHUNK_FRAMES } from '../recording.ts';
import type { Engine, EnginePlan } from './engine.ts';

export interface PartedPlan<Plan = EnginePlan> {
  /** The channels that are read: those of every part. */
  readonly whole: Layout;
  readonly parts: readonly { readonly plan: Plan; readonly start: number; readonly end: number }[];
}

function partEngine(engine: Engine, plan: EnginePlan, { whole, parts }: PartedPlan): (inputs: Channels) => Channels {
  const taken = createChannels(plan.input.speakers.length, CHUNK_FRAMES);
  const outputs = createChannels(plan.layout.speakers.length, CHUNK_FRAMES);
  const own = parts.filter((part) => part.plan === plan);
  let at = 0;
  return (inputs) => {
    const now = own.filter(({ start, end }) => end > at && start < at + CHUNK_FRAMES);
    for (const [i, speaker] of plan.input.speakers.entries()) {
      taken[i].fill(0);
      for (const { start, end } of now) {
        const from = Math.max(0, start - at);
        taken[i].set(inputs[whole.speakers.indexOf(speaker)].subarray(from, Math.min(CHUNK_FRAMES, end - at)), from);
      }
    }
    at += CHUNK_FRAMES;
    engine.process(taken, outputs);
    return outputs;
  };
}

/** It takes the channels of the whole programme, and sums the parts' outputs. */
export function engineOfParts(programme: PartedPlan, create: (plan: EnginePlan) => Engine): Engine {
  const plans = [...new Set(programme.parts.map(({ plan }) => plan))];
  const engines = plans.map(create);
  const renderers = plans.map((plan, i) => partEngine(engines[i], plan, programme));
  return {
    latencyFrames: engines[0].latencyFrames,
    process(inputs, outputs) {
      for (const output of outputs) output.fill(0);
      for (const render of renderers) {
        for (const [channel, sound] of render(inputs).slice(0, outputs.length).entries()) {
          for (let i = 0; i < CHUNK_FRAMES; i++) outputs[channel][i] += sound[i];
        }
      }
    },
  };
}
