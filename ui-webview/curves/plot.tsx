import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { limited } from '../../dsp-ts/blocks/units.ts';
import { PARAMETERS, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { settingOf } from '../../dsp-ts/settings/values.ts';
import { numberOf } from '../state/values.ts';
import type { Axis, Curves, Line } from './curves.ts';

/** While a knob turns, the curves are measured no more often than this. */
const MEASURE_MS = 50;

function percentOf({ min, max, logarithmic }: Axis, value: number): number {
  return 100 * (logarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min));
}

function markText({ marks, unit }: Axis, mark: number): string {
  const [number, prefix] = mark >= 1000 ? [mark / 1000, 'k'] : [mark, ''];
  return `${String(number).replace('-', '−')}${mark === marks.at(-1) ? ` ${prefix}${unit}` : prefix}`;
}

function pathOf({ x, y }: Curves, { points }: Line): string {
  const placed = points.map(([across, up]) => [percentOf(x, across), limited(100 - percentOf(y, up), -5, 105)]);
  return placed.map(([across, down], i) => `${i ? 'L' : 'M'}${across.toFixed(2)} ${down.toFixed(2)}`).join('');
}

function useLines(curves: Curves): readonly Line[] {
  const lines = useSignal<readonly Line[]>([]);
  const settings = curves.follows.map((id) => [id, settingOf(PARAMETERS[parameterIndex(id)], numberOf(id))]);
  const newest = useRef(settings);
  const timer = useRef(0);
  newest.current = settings;
  useEffect(() => {
    timer.current ||= setTimeout(() => {
      timer.current = 0;
      lines.value = curves.measure(Object.fromEntries(newest.current));
    }, MEASURE_MS);
  }, [settings.join()]);
  return lines.value;
}

export function Plot({ curves }: { curves: Curves }): JSX.Element {
  const { title, x, y } = curves;
  const lines = useLines(curves);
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
            <path key={line.name} class={`line ${line.colour}`} d={pathOf(curves, line)} />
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
