import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { clamp } from '../../dsp-ts/blocks/units.ts';
import type { NumberParameter } from '../../dsp-ts/settings/parameter-kinds.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { grab, move, nudge, release, set } from '../state/edits.ts';
import { whyIdle } from '../state/in-use.ts';
import { values } from '../state/values.ts';
import { tipOf, valueText } from '../text.ts';
import { Dial } from './dial.tsx';
import { drag, remPixels } from './drag.ts';
import { stepped, travelOf, valueAt } from './taper.ts';
import { tip } from './tooltip.tsx';
import { ValueField } from './value-field.tsx';

/** The length of a drag over the whole range. */
const DRAG_REM = 16;
const FINE_SHARE = 0.1;
const WHEEL_SHARE = 0.02;
/** A wheel's notch is more than this. A touchpad sends less at a time. */
const WHEEL_STEP_PIXELS = 30;

/** The direction and the share of the travel. */
const KEY_STEPS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowUp: [1, 0.01],
  ArrowRight: [1, 0.01],
  ArrowDown: [-1, 0.01],
  ArrowLeft: [-1, 0.01],
  PageUp: [1, 0.1],
  PageDown: [-1, 0.1],
};

const isFine = (event: MouseEvent | KeyboardEvent): boolean => event.shiftKey || event.ctrlKey || event.metaKey;

export function Knob({ index, label }: { index: number; label: string }): JSX.Element {
  const parameter = PARAMETERS[index] as NumberParameter;
  const { min, max } = parameter;
  const value = values[index];
  const slider = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const wheeled = useRef(0);

  function onPointerDown(press: PointerEvent): void {
    if (press.button !== 0) return;
    let travel = travelOf(parameter, value.peek());
    const onMove = (right: number, down: number, event: PointerEvent): void => {
      if (right === down) return;
      travel = clamp(travel + ((isFine(event) ? FINE_SHARE : 1) * (right - down)) / (DRAG_REM * remPixels()), 0, 1);
      move(index, valueAt(parameter, travel));
    };
    drag(press, onMove, release);
    grab(index);
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    // Browsers turn the wheel sideways while Shift is down.
    wheeled.current -= (event.deltaY || event.deltaX) * (event.deltaMode === 0 ? 1 : WHEEL_STEP_PIXELS);
    if (Math.abs(wheeled.current) < WHEEL_STEP_PIXELS) return;
    nudge(index, stepped(parameter, value.peek(), Math.sign(wheeled.current), isFine(event) ? 0 : WHEEL_SHARE));
    wheeled.current = 0;
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    // A Mac's Delete key is Backspace.
    const jumps: Record<string, number> = {
      Home: min,
      End: max,
      Delete: parameter.default,
      Backspace: parameter.default,
    };
    if (key in KEY_STEPS) {
      const [direction, share] = KEY_STEPS[key];
      nudge(index, stepped(parameter, value.peek(), direction, isFine(event) ? 0 : share));
    } else if (key in jumps) {
      set(index, jumps[key]);
    } else if (key === 'Enter') {
      field.current?.focus();
    } else {
      // The key goes on to the field, as its first letter.
      if (/^[\d.,+-]$/.test(key) && !event.ctrlKey && !event.metaKey && !event.altKey) field.current?.focus();
      return;
    }
    event.preventDefault();
  }

  const hasMiddle = min < 0 && max > 0 && !parameter.offAtMinimum;
  return (
    <div class="knob control">
      <span class="label" aria-hidden="true">
        {label}
      </span>
      <div
        ref={slider}
        role="slider"
        tabIndex={0}
        aria-label={parameter.name}
        aria-valuemin={min}
        aria-valuemax={max}
        aria-valuenow={value.value}
        aria-valuetext={valueText(parameter, value.value)}
        data-idle={whyIdle[index].value !== ''}
        {...tip(tipOf(parameter, whyIdle[index].value))}
        onPointerDown={onPointerDown}
        onDblClick={() => set(index, parameter.default)}
        onWheel={onWheel}
        onKeyDown={onKeyDown}
      >
        <Dial travel={travelOf(parameter, value.value)} origin={hasMiddle ? travelOf(parameter, 0) : 0} />
      </div>
      <ValueField index={index} field={field} onLeave={() => slider.current?.focus()} />
    </div>
  );
}
