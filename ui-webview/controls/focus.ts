// Keeps the keyboard's place when controls come and go.

/** For a button that is about to vanish or be disabled: hands the focus to a control of this name. */
export function focusControl(name: string): void {
  const named = `[aria-label="${name}"]`;
  document
    .querySelector<HTMLElement>(`button${named}, select${named}, input${named}, [role="radiogroup"]${named} :checked`)
    ?.focus();
}

/** Tab goes round inside a dialog. Safari's own order leaves buttons out, so every step is made here. */
export function tabWithin(dialog: HTMLElement, event: KeyboardEvent): void {
  const stops = Array.from(dialog.querySelectorAll<HTMLElement>('button:enabled, input:not([hidden])'));
  const place = stops.indexOf(document.activeElement as HTMLElement);
  const next = event.shiftKey ? Math.max(place, 0) - 1 : place + 1;
  event.preventDefault();
  stops[(next + stops.length) % stops.length].focus();
}
