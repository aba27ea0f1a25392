import type { JSX } from 'preact';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { drag } from '../controls/drag.ts';
import { tip } from '../controls/tooltip.tsx';
import { grab, move, nudge, release } from '../state/edits.ts';
import { layout } from '../state/setup.ts';
import { values } from '../state/values.ts';
import { placed, toBox, toDome } from './dome.ts';

const [X, Y, Z] = (['object-x', 'object-y', 'object-z'] as const).map(parameterIndex);
const STEP_PERCENT = 5;

/** The parameter and the direction. */
const KEYS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [X, -1],
  ArrowRight: [X, 1],
  ArrowUp: [Y, 1],
  ArrowDown: [Y, -1],
  PageUp: [Z, 1],
  PageDown: [Z, -1],
};

function step(event: Event, index: number, direction: number): void {
  event.preventDefault();
  nudge(index, values[index].peek() + direction * STEP_PERCENT);
}

/** The object of the spread method, as a handle on the map. */
export function MovableObject(): JSX.Element {
  const [x, y, z] = [X, Y, Z].map((index) => values[index].value);

  function onPointerDown(press: PointerEvent): void {
    if (press.button !== 0) return;
    const map = (press.currentTarget as Element).parentElement as Element;
    const onMove = (_right: number, _down: number, { clientX, clientY }: PointerEvent): void => {
      const { left, top, width } = map.getBoundingClientRect();
      const point = { x: (2 * (clientX - left)) / width - 1, y: (2 * (clientY - top)) / width - 1 };
      const [across, along] = toBox(layout.peek(), point, values[Z].peek() / 100);
      move(X, Math.round(100 * across) + 0);
      move(Y, Math.round(100 * along) + 0);
    };
    drag(press, onMove, release);
    grab(X, Y);
  }

  return (
    <button
      type="button"
      class="object"
      style={placed(toDome(layout.value, x / 100, y / 100, z / 100))}
      aria-label={`Object position: ${Math.round(x)} right, ${Math.round(y)} forward, ${Math.round(z)} up`}
      {...tip('Drag the object, or move it with the arrow keys. The wheel and the page keys change its height.')}
      onPointerDown={onPointerDown}
      onWheel={(event) => step(event, Z, -Math.sign(event.deltaY))}
      onKeyDown={(event) => event.key in KEYS && step(event, ...KEYS[event.key])}
    />
  );
}
