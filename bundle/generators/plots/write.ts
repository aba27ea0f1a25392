import { join } from 'node:path';
import { ROOT, writeIfChanged } from '../../project.ts';
import { toSvg } from './chart.ts';
import { CHARTS } from './charts.ts';

/** Each plot's text, by its path. */
export async function drawPlots(): Promise<Map<string, string>> {
  const plots = new Map<string, string>();
  for (const [name, chart] of Object.entries(CHARTS)) {
    plots.set(join(ROOT, 'docs', 'methods', `${name}.svg`), toSvg(await chart()));
  }
  return plots;
}

export async function writePlots(): Promise<void> {
  for (const [path, svg] of await drawPlots()) writeIfChanged(path, svg);
}
