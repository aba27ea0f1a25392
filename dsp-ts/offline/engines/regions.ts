// A bed whose sound changes on the way has an engine for each thing that it turns out to be. Their inputs add up to the
// bed at every frame, so nothing is lost and nothing clicks.

import { type Channels, createChannels, framesOf } from '../../blocks/context.ts';
import { clamp } from '../../blocks/units.ts';
import { layoutWithin } from '../../detection/channel-groups.ts';
import { TO_BED_MS } from '../../detection/rules.ts';
import { minus, plus, times } from '../../formulas/arithmetic.ts';
import type { Kernels } from '../../kernels/index.ts';
import type { Layout } from '../../layouts.ts';
import { applySetting } from '../../settings/values.ts';
import { CHUNK_FRAMES } from '../recording.ts';
import type { SourceRegion } from '../source-regions.ts';
import type { Engine, EnginePlan } from './engine.ts';

export interface Detection {
  readonly kernels: Kernels;
  readonly sampleRateHz: number;
  readonly regions: readonly SourceRegion[];
}

/** How much of each frame of a chunk belongs to this layout. The fades lie in the stereo, so a bed is whole. */
function drawShare(share: Float32Array, at: number, detection: Detection, isOwn: (group: number) => boolean): void {
  const { regions } = detection;
  const fadeFrames = framesOf(detection, TO_BED_MS);
  share.fill(0);
  for (const [i, { start, group }] of regions.entries()) {
    const early = group === 0 ? 0 : fadeFrames;
    const [rises, falls] = [
      i === 0 ? -Infinity : start - early,
      (regions[i + 1]?.start ?? Infinity) - fadeFrames + early,
    ];
    if (!isOwn(group) || rises >= at + CHUNK_FRAMES || falls + fadeFrames <= at) continue;
    const ramp = (frame: number): number => clamp((frame + 1) / fadeFrames, 0, 1);
    if (rises + fadeFrames <= at && falls >= at + CHUNK_FRAMES) share.fill(1);
    else
      for (let frame = 0; frame < CHUNK_FRAMES; frame++)
        share[frame] += ramp(at + frame - rises) - ramp(at + frame - falls);
  }
}

/** The same upmix, from only these speakers of its bed. */
function narrowed(plan: EnginePlan, source: Layout): EnginePlan {
  const values = plan.values.slice();
  applySetting(values, 'source', source.name);
  return { ...plan, input: source, source, values };
}

export function engineOfRegions(plan: EnginePlan, detection: Detection, create: (plan: EnginePlan) => Engine): Engine {
  const { kernels, regions } = detection;
  const layoutOf = (group: number): Layout => layoutWithin(plan.source, group);
  const layouts = [...new Set(regions.map(({ group }) => layoutOf(group)))].filter((layout) => layout !== plan.source);
  const whole = create(plan);
  if (layouts.length === 0) return whole;
  const engines = layouts.map((layout) => create(narrowed(plan, layout)));
  const channels = (layout: Layout): Channels => createChannels(layout.indices.length, CHUNK_FRAMES);
  const [taken, rest, played] = [layouts.map(channels), channels(plan.input), channels(plan.layout)];
  const share = new Float32Array(CHUNK_FRAMES);
  let at = 0;
  return {
    latencyFrames: whole.latencyFrames,
    process(inputs, outputs) {
      for (const [channel, input] of inputs.entries()) rest[channel].set(input);
      for (const [i, layout] of layouts.entries()) {
        drawShare(share, at, detection, (group) => layoutOf(group) === layout);
        for (const [k, speaker] of layout.indices.entries()) {
          const channel = plan.input.indices.indexOf(speaker);
          times.run(kernels, taken[i][k], inputs[channel], share);
          minus.run(kernels, rest[channel], rest[channel], taken[i][k]);
        }
      }
      at += CHUNK_FRAMES;
      whole.process(rest, outputs);
      for (const [i, engine] of engines.entries()) {
        engine.process(taken[i], played);
        for (const [channel, output] of outputs.entries()) plus.run(kernels, output, output, played[channel]);
      }
    },
  };
}
