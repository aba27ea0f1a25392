// The third step of a bounce: the engine's one run.

import { createChannels } from '../../dsp-ts/blocks/context.ts';
import { following } from '../../dsp-ts/offline/advice.ts';
import type { Engine, EnginePlan } from '../../dsp-ts/offline/engines/engine.ts';
import { engineOfParts } from '../../dsp-ts/offline/engines/parts.ts';
import { engineOfRegions } from '../../dsp-ts/offline/engines/regions.ts';
import { dialogueValues } from '../../dsp-ts/offline/engines/stems.ts';
import { LoopJoin, preRollFramesOf, readLooped } from '../../dsp-ts/offline/loop.ts';
import { engineValues, type ProgrammePlan } from '../../dsp-ts/offline/plan/plan.ts';
import type { Progress } from '../../dsp-ts/offline/progress.ts';
import { CHUNK_FRAMES } from '../../dsp-ts/offline/recording.ts';
import { framesIn } from '../../dsp-ts/offline/span.ts';
import { spanOf } from '../analysis/programme-span.ts';
import type { Job } from '../job.ts';
import type { Analysis } from './analyse.ts';
import type { Programme } from './open.ts';
import { type BounceOptions, needsWholeUpmix } from './options.ts';
import { type Chunks, measure, type Sound, type Store } from './sound.ts';

/** A plan's values as they are rendered: with the preset that `auto` chose. */
export const valuesInUse = (values: Float64Array, { advice }: Analysis, { auto = [] }: BounceOptions): Float64Array =>
  advice ? following(advice, values, auto) : values;

function createEngine(
  job: Job,
  plan: ProgrammePlan,
  analysis: Analysis,
  options: BounceOptions,
  solo: boolean,
): Engine {
  const [{ sampleRateHz }, { regions }] = [analysis.source, analysis];
  if (options.loop && Math.max(regions.length, plan.parts.length) > 1) {
    throw new Error("a loop must keep one layout, and this one's channels change on the way");
  }
  const plain = (its: EnginePlan): Engine => {
    const values = engineValues(valuesInUse(its.values, analysis, options));
    return job.createEngine(sampleRateHz, { ...its, values: solo ? dialogueValues(values) : values });
  };
  const detecting = (its: EnginePlan): Engine =>
    engineOfRegions(its, { kernels: job.kernels, sampleRateHz, regions }, plain);
  return plan.parts.length > 1 ? engineOfParts(plan, detecting) : detecting(plan);
}

/** The engine's latency is taken out, so that the output lines up with the input. */
async function* upmixed(
  job: Job,
  { plan, tailFrames, channels }: Programme,
  analysis: Analysis,
  options: BounceOptions,
  progress: Progress,
): Chunks {
  const { source } = analysis;
  const { length } = plan.written.speakers;
  const runs = (channels > length ? [false, true] : [false]).map((solo) => ({
    engine: createEngine(job, plan, analysis, options, solo),
    outputs: createChannels(plan.layout.speakers.length, CHUNK_FRAMES),
  }));
  const inputs = createChannels(source.channels, CHUNK_FRAMES);
  const written = runs.flatMap(({ outputs }) => outputs.slice(0, length));
  const join = options.loop ? new LoopJoin(job.kernels, source, written.length) : undefined;
  const { latencyFrames } = runs[0].engine;
  let end = source.frames + tailFrames;
  for (let read = join ? -preRollFramesOf(source) : 0; read - latencyFrames < end; read += CHUNK_FRAMES) {
    const start = read - latencyFrames;
    end = (await source.waitFor(read, read + CHUNK_FRAMES)) + tailFrames;
    if (join) readLooped(source, inputs, read);
    else source.read(inputs, read);
    for (const { engine, outputs } of runs) engine.process(inputs, outputs);
    join?.take(written, start);
    if (start + CHUNK_FRAMES > 0) yield framesIn(written, start, { start: 0, end });
    await progress(Math.max(0, start) / Math.max(1, end));
  }
}

async function* stored(chunks: Chunks, store: Store): Chunks {
  for await (const chunk of chunks) {
    await store.add(chunk);
    yield chunk;
  }
}

/**
 * If no gain depends on the upmix, the engine runs as its chunks are written. Otherwise it runs now, and they are
 * measured and stored. Only without a store does each later pass run it again.
 */
export async function render(
  job: Job,
  programme: Programme,
  analysis: Analysis,
  options: BounceOptions,
  store: Store | undefined,
  progress: Progress,
): Promise<Sound> {
  const { plan, source, times } = programme;
  const [{ sampleRateHz }, span] = [source, spanOf(times, source)];
  const format = {
    layout: plan.written,
    sampleRateHz,
    values: plan.values,
    span,
    stems: options.stems,
    loopFrames: options.loop ? source.frames : undefined,
  };
  const upmix: Sound = { ...format, chunks: (stage) => upmixed(job, programme, analysis, options, stage) };
  if (!needsWholeUpmix(options)) return upmix;
  const chunks = store ? stored(upmix.chunks(progress), store) : upmix.chunks(progress);
  const measurement = await measure(job, upmix, chunks, options);
  return { ...format, chunks: (stage) => (store ?? upmix).chunks(stage), measurement };
}
