import type { JSX } from 'preact';
import { tip } from './tooltip.tsx';

/** Strokes in a square of 20. */
const PATHS = {
  previous: 'M12 5l-5 5 5 5',
  next: 'M8 5l5 5-5 5',
  undo: 'M7 4L3.5 7.5 7 11M4 7.5h8a4.25 4.25 0 010 8.5H9',
  redo: 'M13 4l3.5 3.5L13 11M16 7.5H8A4.25 4.25 0 008 16h3',
  copy: 'M8 8h8v8H8zM12 5V4H4v8h1',
  restart: 'M4 4v4h4M4.5 8A6 6 0 114.5 12.5',
  remove: 'M6 6l8 8M14 6l-8 8',
  play: 'M6.5 4.5v11l9-5.5z',
  pause: 'M7 5v10M13 5v10',
} as const;

interface Props {
  readonly icon: keyof typeof PATHS;
  readonly name: string;
  readonly description?: string;
  readonly disabled?: boolean;
  onClick(): void;
}

export function IconButton({ icon, name, description = name, disabled, onClick }: Props): JSX.Element {
  return (
    <button type="button" class="icon" aria-label={name} {...tip(description)} disabled={disabled} onClick={onClick}>
      <svg viewBox="0 0 20 20" aria-hidden="true">
        <path d={PATHS[icon]} />
      </svg>
    </button>
  );
}
