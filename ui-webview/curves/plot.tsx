import type { JSX } from 'preact';
import { clamp } from '../../dsp-ts/blocks/units.ts';
import type { Axis, Line } from './curves.ts';

interface PlotProps {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly lines: readonly Line[];
}

function percentOf({ min, max, logarithmic }: Axis, value: number): number {
  return 100 * (logarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min));
}

function markText({ marks, unit }: Axis, mark: number): string {
  const [number, prefix] = mark >= 1000 ? [mark / 1000, 'k'] : [mark, ''];
  return `${String(number).replace('-', '−')}${mark === marks[marks.length - 1] ? ` ${prefix}${unit}` : prefix}`;
}

function pathOf(x: Axis, y: Axis, { points }: Line): string {
  const placed = points.map(([across, up]) => [percentOf(x, across), clamp(100 - percentOf(y, up), -5, 105)]);
  return placed.map(([across, down], i) => `${i ? 'L' : 'M'}${across.toFixed(2)} ${down.toFixed(2)}`).join('');
}

export function Plot({ title, x, y, lines }: PlotProps): JSX.Element {
  const grid = [
    ...x.marks.map((mark) => `M${percentOf(x, mark)} 0V100`),
    ...y.marks.map((mark) => `M0 ${100 - percentOf(y, mark)}H100`),
  ];
  return (
    <figure class="plot">
      <figcaption>
        <span class="label">{title}</span>
        <ul class="legend">
          {lines.map(({ name, colour }) => (
            <li key={name} class={colour}>
              {name}
            </li>
          ))}
        </ul>
      </figcaption>
      <div class="area">
        <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label={title}>
          <path class="rule" d={grid.join('')} />
          {lines.map((line) => (
            <path key={line.name} class={`line ${line.colour}`} d={pathOf(x, y, line)} />
          ))}
        </svg>
        {x.marks.map((mark) => (
          <span key={`x${mark}`} class="x" style={{ left: `${percentOf(x, mark)}%` }}>
            {markText(x, mark)}
          </span>
        ))}
        {y.marks.map((mark) => (
          <span key={`y${mark}`} class="y" style={{ bottom: `${percentOf(y, mark)}%` }}>
            {markText(y, mark)}
          </span>
        ))}
      </div>
    </figure>
  );
}
