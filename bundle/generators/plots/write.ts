import { join } from 'node:path';
import { ROOT, writeIfChanged } from '../../project.ts';
import { toSvg } from './chart.ts';
import { CHARTS } from './charts.ts';

/** Each plot's text, by its path. */
export function drawPlots(): Map<string, string> {
  const plots = new Map<string, string>();
  for (const [name, chart] of Object.entries(CHARTS)) {
    plots.set(join(ROOT, 'docs', 'methods', `${name}.svg`), toSvg(chart()));
  }
  return plots;
}

export function writePlots(): void {
  for (const [path, svg] of drawPlots()) writeIfChanged(path, svg);
}
