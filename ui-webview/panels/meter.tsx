import type { ComponentChildren, JSX } from 'preact';
import { clamp } from '../../dsp-ts/blocks/units.ts';

interface Props {
  readonly look: string;
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly value: number;
  readonly text: string;
  readonly children: ComponentChildren;
}

/** A drawn meter, with a hidden one that screen readers can read. */
export function Meter({ look, name, min, max, value, text, children }: Props): JSX.Element {
  return (
    <div class={look}>
      <meter aria-label={name} aria-valuetext={text} min={min} max={max} value={clamp(value, min, max)} />
      {children}
    </div>
  );
}
