import type { JSX } from 'preact';
import { clamp } from '../../dsp-ts/blocks/units.ts';
import { PARAMETERS, type ParameterId, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { labelOf } from '../text.ts';
import type { Axis, Line } from './curves.ts';

interface PlotProps {
  readonly title: string;
  /** The controls that shape it. */
  readonly follows: readonly ParameterId[];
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

/** The short label, unless another control of the list has the same. */
function nameIn(ids: readonly ParameterId[], id: ParameterId): string {
  const index = parameterIndex(id);
  const shared = ids.some((other) => other !== id && labelOf(parameterIndex(other)) === labelOf(index));
  return shared ? PARAMETERS[index].name : labelOf(index);
}

export function Plot({ title, follows, x, y, lines }: PlotProps): JSX.Element {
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
      <p class="follows">Follows {follows.map((id) => nameIn(follows, id)).join(', ')}</p>
    </figure>
  );
}
