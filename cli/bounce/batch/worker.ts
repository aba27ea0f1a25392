// Renders one file or album for a run over many. It is a process of its own, so that no file can take the others down.

import { once } from 'node:events';
import { findLayout } from '../../../dsp-ts/layouts.ts';
import type { Spec } from '../../../dsp-ts/offline/specs/spec.ts';
import { verdictOn } from '../../../dsp-ts/offline/specs/verdict.ts';
import { findProgramme } from '../../analysis/programme-span.ts';
import { analyseFile } from '../../analysis/report.ts';
import { causeOf } from '../../errors.ts';
import { Job } from '../../job.ts';
import { raise } from '../../platform/signals.ts';
import { mapFile } from '../../speakers/file-layout.ts';
import type { BounceOptions } from '../options.ts';
import type { BounceReport, Skipped } from '../report.ts';
import { bounceToFiles, outputPaths } from '../to-files.ts';
import type { Member } from './units.ts';

export interface Request {
  /** One, unless it is gapless. */
  readonly members: readonly Member[];
  readonly options: BounceOptions;
  readonly gapless: boolean;
}

export type Rendered = BounceReport & { readonly warnings: readonly string[] };

export type Reply = { readonly reports: readonly (Rendered | Skipped)[] } | { readonly error: string };

/** The room that a worker needs on a disk. It goes on at any answer. */
export interface Claim {
  readonly folder: string;
  readonly bytes: number;
}

async function claimRoom(folder: string, bytes: number): Promise<void> {
  process.send?.({ folder, bytes } satisfies Claim);
  await once(process, 'message');
}

/** An output that fails its spec is written all the same, so a finished one must be measured to tell. */
async function recheck(job: Job, { input, output }: Member, options: BounceOptions, spec: Spec): Promise<Skipped> {
  const file = await job.open({ name: output, paths: outputPaths({ ...options, output, stems: false }) }, {});
  const mapped = await mapFile(job, file, undefined);
  const times = await findProgramme(job, file, mapped.reader, options.programme);
  const subject = { ...mapped, values: options.settings, times, spec };
  const { report } = await analyseFile(job, subject, undefined, async () => {});
  return { status: 'skipped', input: input.name, output, spec: verdictOn(report, spec) };
}

async function reportsOf(job: Job, { members, options, gapless }: Request): Promise<(BounceReport | Skipped)[]> {
  if (members[0].finished && options.spec && !gapless) return [await recheck(job, members[0], options, options.spec)];
  return bounceToFiles(job, members, options, gapless);
}

async function replyTo(request: Request): Promise<Reply> {
  const { options } = request;
  // Layouts are compared by identity, which a message doesn't keep.
  const layouts = {
    layout: findLayout(options.layout.name),
    source: options.source && findLayout(options.source.name),
  };
  try {
    const { reports, warnings } = await Object.assign(new Job(), { claimRoom }).run(async (job) => ({
      reports: await reportsOf(job, { ...request, options: { ...options, ...layouts } }),
    }));
    return { reports: reports.map((report) => (report.status === 'skipped' ? report : { ...report, warnings })) };
  } catch (error) {
    return { error: causeOf(error) };
  }
}

const stop = (): void => raise('SIGINT');

process.on('disconnect', stop);
process.once('message', async (request: Request) => {
  const reply = await replyTo(request);
  process.off('disconnect', stop).send?.(reply, () => process.exit());
});
