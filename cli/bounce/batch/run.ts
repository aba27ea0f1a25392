// Many files to one folder, several at a time.

import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { SPEC_FAILED } from '../../analysis/verdict-text.ts';
import { about, aboutAsync, causeOf } from '../../errors.ts';
import { makeFolder } from '../../platform/file-system/calls.ts';
import { identityOf } from '../../platform/file-system/identity.ts';
import { cleanUpOnSignal } from '../../platform/signals.ts';
import { tell } from '../../terminal/messages.ts';
import type { BounceOptions } from '../options.ts';
import { printBounce, type Skipped } from '../report.ts';
import { outputPaths } from '../to-files.ts';
import { DiskClaims } from './disk-claims.ts';
import { leftText, statOrNothing, type Task } from './tasks.ts';
import { albumsOf, type Member, membersOf } from './units.ts';
import type { Claim, Rendered, Reply, Request } from './worker.ts';

/** Status 1 is for a run that couldn't start. */
const SOME_FAILED = 2;

type Outcome =
  | Rendered
  | Skipped
  | { readonly status: 'failed'; readonly input: string; readonly output: string; readonly error: string };

export interface BatchOptions {
  readonly jobs: number;
  readonly gapless?: boolean;
  readonly json?: boolean;
}

function identityAt(path: string): string | undefined {
  const stats = statOrNothing(path);
  return stats && identityOf(stats);
}

/** Marks the tasks whose output is an input of the run, or an earlier task's output. */
function withClashes(tasks: readonly Task[], common: BounceOptions): Task[] {
  const inputs = new Set(tasks.flatMap(({ input }) => input.paths.flatMap((path) => identityAt(path) ?? [])));
  const owners = new Map<string, string>();
  return tasks.map((task) => {
    let { fault } = task;
    for (const path of outputPaths({ ...common, output: task.output })) {
      // Some disks ignore the letter case.
      const owner = owners.get(path.toLowerCase());
      if (owner === undefined) owners.set(path.toLowerCase(), task.input.name);
      else fault ??= `cannot write ${path} for ${task.input.name}: that is the output of ${owner}`;
      if (inputs.has(identityAt(path) ?? '')) fault ??= `cannot write ${path}: it is an input file`;
    }
    return { ...task, fault };
  });
}

/** A worker stops when it loses its line. A signal would give it no time to clean up on Windows. */
async function dismiss(worker: ChildProcess): Promise<void> {
  if (worker.exitCode !== null || worker.signalCode !== null) return;
  if (worker.connected) worker.disconnect();
  await once(worker, 'exit');
}

class Batch {
  readonly counts = { rendered: 0, skipped: 0, failed: 0, left: 0 };
  private readonly workers = new Set<ChildProcess>();
  private readonly warned = new Set<string>();
  private readonly claims = new DiskClaims();
  private stopped = false;

  constructor(
    private readonly common: BounceOptions,
    private readonly options: BatchOptions,
  ) {}

  /** Several calls may share the queue. */
  async workOff(queue: IterableIterator<readonly Task[]>): Promise<void> {
    for (const tasks of queue) {
      const outcomes = await this.attempt(tasks);
      await setImmediate();
      // The signal ends the process, once the other workers have cleaned up.
      if (this.stopped) await new Promise(() => {});
      for (const outcome of outcomes) this.report(outcome, tasks);
    }
  }

  stop(): Promise<unknown> {
    this.stopped = true;
    return Promise.all([...this.workers].map(dismiss));
  }

  /** One task, or an album's. What isn't finished of that is written together, or not at all. */
  private async attempt(tasks: readonly Task[]): Promise<readonly Outcome[]> {
    const { common } = this;
    const { gapless = false } = this.options;
    const skipped: Outcome[] = [];
    try {
      const members = await membersOf(tasks, common, gapless);
      if (common.spec && !gapless && members[0].finished)
        return await this.render({ members, options: common, gapless });
      const due: Member[] = [];
      for (const member of members) {
        if (member.finished) skipped.push({ status: 'skipped', input: member.input.name, output: member.output });
        else due.push(member);
      }
      if (due.length === 0 && common.spec)
        tell(`warning: ${dirname(members[0].output)}: its spec is not checked again`);
      if (due.length === 0) return skipped;
      for (const { output } of due) about(`cannot write ${output}`, () => makeFolder(dirname(output)));
      const force = common.force || due.some(({ output }) => outputPaths({ ...common, output }).some(statOrNothing));
      return [...skipped, ...(await this.render({ members, options: { ...common, force }, gapless }))];
    } catch (cause) {
      const error = tasks.length > 1 ? `its album is not rendered: ${causeOf(cause)}` : causeOf(cause);
      const failed = tasks.filter(({ output }) => !skipped.some((other) => other.output === output));
      return [
        ...skipped,
        ...failed.map(({ input, output }): Outcome => ({ status: 'failed', input: input.name, output, error })),
      ];
    }
  }

  private async render(request: Request): Promise<readonly Outcome[]> {
    const stdio = ['ignore', 'ignore', 'ignore', 'ipc'] as const;
    const worker = fork(new URL('worker.js', import.meta.url), { stdio: [...stdio], serialization: 'advanced' });
    await aboutAsync(`${request.members[0].input.name}: cannot start its process`, () => once(worker, 'spawn'));
    const closed = once(worker, 'close').finally(() => this.workers.delete(worker));
    let reply: Reply | undefined;
    const receive = async (message: Claim | Reply): Promise<void> => {
      if (!('folder' in message)) reply = message;
      else
        await this.claims
          .claim(message.folder, message.bytes, closed)
          .then(() => worker.connected && worker.send(true));
    };
    this.workers.add(worker.on('message', receive));
    worker.send(request);
    const [status, signal] = await closed;
    if (!reply)
      throw new Error(`${request.members[0].input.name}: its process ended with ${signal ?? `status ${status}`}`);
    if ('error' in reply) throw new Error(reply.error);
    return reply.reports;
  }

  private report(outcome: Outcome, tasks: readonly Task[]): void {
    this.counts[outcome.status === 'skipped' && outcome.reason ? 'left' : outcome.status]++;
    const failsSpec = outcome.status !== 'failed' && outcome.spec?.pass === false;
    if (failsSpec) process.exitCode = SPEC_FAILED;
    const subject = tasks.length > 1 ? dirname(outcome.input) : outcome.input;
    if (outcome.status === 'failed') tell(tasks.length > 1 ? `${outcome.input}: ${outcome.error}` : outcome.error);
    for (const warning of outcome.status === 'rendered' ? outcome.warnings : []) {
      const general = warning.includes('TypeScript kernels');
      const text =
        general || tasks.some(({ input }) => warning.includes(input.name)) ? warning : `${subject}: ${warning}`;
      if (!this.warned.has(text)) tell(`warning: ${text}`);
      this.warned.add(text);
    }
    if (this.options.json) console.log(JSON.stringify(outcome));
    else if (outcome.status !== 'failed') printBounce(outcome);
  }
}

export async function runBatch(
  tasks: readonly Task[],
  left: readonly string[],
  common: BounceOptions,
  options: BatchOptions,
): Promise<void> {
  const { jobs, gapless, json } = options;
  const batch = new Batch(common, options);
  const checked = withClashes(tasks, common);
  const queue = (gapless ? albumsOf(checked) : checked.map((task) => [task])).values();
  await cleanUpOnSignal(
    () => batch.stop(),
    () => Promise.all(Array.from({ length: jobs }, () => batch.workOff(queue))),
  );
  const { rendered, skipped, failed } = batch.counts;
  if (left.length > 0) tell(`warning: ${leftText(left)}`);
  const needless = batch.counts.left > 0 ? ` ${batch.counts.left} skipped,` : '';
  if (!json && tasks.length > 1)
    console.log(`${rendered} rendered, ${skipped} finished already,${needless} ${failed} failed`);
  if (failed > 0) process.exitCode = SOME_FAILED;
}
