import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';

const DELAY_MS = 700;

/** Attributes that describe an element to screen readers, and give it a tooltip. */
export function tip(text: string): { 'aria-description': string } {
  return { 'aria-description': text };
}

/** The page's one tooltip, for the element that the pointer or the keyboard rests on. */
export function Tooltip(): JSX.Element | null {
  const shown = useSignal<Element | undefined>(undefined);

  useEffect(() => {
    let timer = 0;
    const rest = (target?: EventTarget | null): void => {
      const element = (target instanceof Element && target.closest('[aria-description]')) || undefined;
      if (element && element === shown.peek()) return;
      clearTimeout(timer);
      shown.value = undefined;
      timer = setTimeout(() => {
        shown.value = element?.isConnected ? element : undefined;
      }, DELAY_MS);
    };
    addEventListener('pointerover', ({ target, buttons }) => rest(buttons ? null : target));
    addEventListener('keyup', ({ key, target }) => key === 'Tab' && rest(target));
    for (const type of ['pointerdown', 'wheel', 'keydown']) addEventListener(type, () => rest(), true);
    document.documentElement.addEventListener('pointerleave', () => rest());
  }, []);

  if (!shown.value) return null;
  // It opens toward the middle of the window, where there is room.
  const box = shown.value.getBoundingClientRect();
  const across = box.left < innerWidth / 2 ? { left: `${box.left}px` } : { right: `${innerWidth - box.right}px` };
  const along = box.top < innerHeight / 2 ? { top: `${box.bottom}px` } : { bottom: `${innerHeight - box.top}px` };
  return (
    <div class="tooltip" role="tooltip" style={{ ...across, ...along }}>
      {shown.value.getAttribute('aria-description')}
    </div>
  );
}
