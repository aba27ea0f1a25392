import type { JSX } from 'preact';

const SWEEP_RADIANS = 1.5 * Math.PI;
const ARC_RADIUS = 44;

function point(travel: number, radius: number): string {
  const radians = (travel - 0.5) * SWEEP_RADIANS;
  return `${radius * Math.sin(radians)} ${-radius * Math.cos(radians)}`;
}

function arc(from: number, to: number): string {
  const [start, end] = [Math.min(from, to), Math.max(from, to)];
  const large = (end - start) * SWEEP_RADIANS > Math.PI ? 1 : 0;
  return `M${point(start, ARC_RADIUS)}A${ARC_RADIUS} ${ARC_RADIUS} 0 ${large} 1 ${point(end, ARC_RADIUS)}`;
}

/** A knob's face. Its arc runs from `origin` to `travel`. */
export function Dial({ travel, origin }: { travel: number; origin: number }): JSX.Element {
  return (
    <svg viewBox="-50 -50 100 90" aria-hidden="true">
      <path class="track" d={arc(0, 1)} />
      <path class="amount" d={arc(origin, travel)} />
      <circle class="cap" r="31" />
      <path class="pointer" d={`M${point(travel, 12)}L${point(travel, 27)}`} />
    </svg>
  );
}
