// A programme whose layout changes has an engine for each layout, which hears its own parts and silence elsewhere.
// Their sum needs no switch: an upmix rings out over the bed that follows, and a bed is whole from its first frame.

import { type Channels, createChannels } from '../../dsp-ts/blocks/context.ts';
import type { Layout } from '../../dsp-ts/layouts.ts';
import { CHUNK_FRAMES } from '../../dsp-ts/offline/recording.ts';
import type { Engine } from './engines.ts';
import type { Plan, ProgrammePlan } from './plan.ts';

function partEngine(
  engine: Engine,
  whole: Layout,
  plan: Plan,
  parts: ProgrammePlan['parts'],
): (inputs: Channels) => Channels {
  const heard = createChannels(plan.input.speakers.length, CHUNK_FRAMES);
  const outputs = createChannels(plan.room.speakers.length, CHUNK_FRAMES);
  const own = parts.filter((part) => part.plan === plan);
  let at = 0;
  return (inputs) => {
    const now = own.filter(({ start, end }) => end > at && start < at + CHUNK_FRAMES);
    for (const [i, speaker] of plan.input.speakers.entries()) {
      heard[i].fill(0);
      for (const { start, end } of now) {
        const from = Math.max(0, start - at);
        heard[i].set(inputs[whole.speakers.indexOf(speaker)].subarray(from, Math.min(CHUNK_FRAMES, end - at)), from);
      }
    }
    at += CHUNK_FRAMES;
    engine.process(heard, outputs);
    return outputs;
  };
}

/** It takes the channels of the whole programme, and fills the written ones. */
export function engineOfParts({ whole, parts, written }: ProgrammePlan, create: (plan: Plan) => Engine): Engine {
  const plans = [...new Set(parts.map(({ plan }) => plan))];
  const engines = plans.map(create);
  const players = plans.map((plan, i) => partEngine(engines[i], whole, plan, parts));
  return {
    latencyFrames: engines[0].latencyFrames,
    process(inputs, outputs) {
      for (const output of outputs) output.fill(0);
      for (const play of players) {
        for (const [channel, sound] of play(inputs).slice(0, written.speakers.length).entries()) {
          for (let i = 0; i < CHUNK_FRAMES; i++) outputs[channel][i] += sound[i];
        }
      }
    },
  };
}
