import { sumOf } from './sums.ts';

/** Long work calls it often, with the share that is done. The caller may use the wait to handle an interruption. */
export type Progress = (done: number) => Promise<void>;

/** One for each stage of a job. `costs` are in any unit. */
export function stagesOf(progress: Progress, ...costs: number[]): Progress[] {
  const total = sumOf(costs);
  let next = 0;
  return costs.map((cost) => {
    const start = next;
    next += cost;
    return (done) => progress((start + done * cost) / total);
  });
}
