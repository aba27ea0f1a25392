/** The page's unit of length, which follows the window's size. */
export function remPixels(): number {
  return Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/**
 * Follows the pointer from a press until it is let go, wherever it goes. `onMove` gets the distance moved since its
 * last call.
 */
export function drag(
  press: PointerEvent,
  onMove: (right: number, down: number, event: PointerEvent) => void,
  onEnd: () => void = () => {},
): void {
  const handle = press.currentTarget as HTMLElement;
  const listening = new AbortController();
  const { signal } = listening;
  let last = press;
  const move = (event: PointerEvent): void => {
    onMove(event.clientX - last.clientX, event.clientY - last.clientY, event);
    last = event;
  };
  const end = (): void => {
    listening.abort();
    onEnd();
  };
  // Without this, the keyboard could stay with a text field, and a drag would select text.
  press.preventDefault();
  handle.focus({ focusVisible: false } as FocusOptions);
  handle.setPointerCapture(press.pointerId);
  // On the window, because the host can take the control away in mid-drag.
  addEventListener('pointermove', move, { signal });
  for (const type of ['pointerup', 'pointercancel']) addEventListener(type, end, { signal });
}
