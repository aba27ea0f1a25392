// A bed whose sound changes on the way has an engine for each thing that it turns out to be. Their inputs add up to the
// bed at every frame, so nothing is lost and nothing clicks.

import { type Channels, createChannels, framesOf } from '../../dsp-ts/blocks/context.ts';
import { clamp } from '../../dsp-ts/blocks/units.ts';
import { layoutWithin } from '../../dsp-ts/detection/channel-groups.ts';
import { TO_BED_MS } from '../../dsp-ts/detection/rules.ts';
import { minus, plus, times } from '../../dsp-ts/formulas/arithmetic.ts';
import type { Kernels } from '../../dsp-ts/kernels/index.ts';
import type { Layout } from '../../dsp-ts/layouts.ts';
import { CHUNK_FRAMES } from '../../dsp-ts/offline/recording.ts';
import type { SourceRegion } from '../../dsp-ts/offline/source-regions.ts';
import type { Engine } from './engines.ts';
import { narrowed, type Plan } from './plan.ts';

export interface Course {
  readonly kernels: Kernels;
  readonly sampleRateHz: number;
  readonly stretches: readonly SourceRegion[];
}

/** How much of each frame of a chunk belongs to this layout. The fades lie in the stereo, so a bed is whole. */
function drawShare(share: Float32Array, at: number, course: Course, isOwn: (group: number) => boolean): void {
  const { stretches } = course;
  const fadeFrames = framesOf(course, TO_BED_MS);
  share.fill(0);
  for (const [i, { start, group }] of stretches.entries()) {
    const early = group === 0 ? 0 : fadeFrames;
    const [rises, falls] = [
      i === 0 ? -Infinity : start - early,
      (stretches[i + 1]?.start ?? Infinity) - fadeFrames + early,
    ];
    if (!isOwn(group) || rises >= at + CHUNK_FRAMES || falls + fadeFrames <= at) continue;
    const ramp = (frame: number): number => clamp((frame + 1) / fadeFrames, 0, 1);
    if (rises + fadeFrames <= at && falls >= at + CHUNK_FRAMES) share.fill(1);
    else
      for (let frame = 0; frame < CHUNK_FRAMES; frame++)
        share[frame] += ramp(at + frame - rises) - ramp(at + frame - falls);
  }
}

export function engineOfStretches(plan: Plan, course: Course, create: (plan: Plan) => Engine): Engine {
  const { kernels, stretches } = course;
  const layoutOf = (group: number): Layout => layoutWithin(plan.source, group);
  const layouts = [...new Set(stretches.map(({ group }) => layoutOf(group)))].filter(
    (layout) => layout !== plan.source,
  );
  const whole = create(plan);
  if (layouts.length === 0) return whole;
  const engines = layouts.map((layout) => create(narrowed(plan, layout)));
  const channels = (layout: Layout): Channels => createChannels(layout.indices.length, CHUNK_FRAMES);
  const [heard, rest, played] = [layouts.map(channels), channels(plan.input), channels(plan.room)];
  const share = new Float32Array(CHUNK_FRAMES);
  let at = 0;
  return {
    latencyFrames: whole.latencyFrames,
    process(inputs, outputs) {
      for (const [channel, input] of inputs.entries()) rest[channel].set(input);
      for (const [i, layout] of layouts.entries()) {
        drawShare(share, at, course, (group) => layoutOf(group) === layout);
        for (const [k, seat] of layout.indices.entries()) {
          const channel = plan.input.indices.indexOf(seat);
          times.run(kernels, heard[i][k], inputs[channel], share);
          minus.run(kernels, rest[channel], rest[channel], heard[i][k]);
        }
      }
      at += CHUNK_FRAMES;
      whole.process(rest, outputs);
      for (const [i, engine] of engines.entries()) {
        engine.process(heard[i], played);
        for (const [channel, output] of outputs.entries()) plus.run(kernels, output, output, played[channel]);
      }
    },
  };
}
