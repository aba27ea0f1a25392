import type { JSX } from 'preact';

export interface Tab {
  readonly name: string;
  readonly selected: boolean;
  /** True if the tab holds the controls of a method that is playing. */
  readonly inUse: boolean;
  open(): void;
}

export function Tabs({ name, look, tabs }: { name: string; look: string; tabs: readonly Tab[] }): JSX.Element {
  const onKey = (event: KeyboardEvent, place: number): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = (place + step + tabs.length) % tabs.length;
    event.preventDefault();
    tabs[next].open();
    ((event.currentTarget as Element).parentElement?.children[next] as HTMLElement | undefined)?.focus();
  };
  return (
    <div class={`tabs ${look}`} role="tablist" aria-label={name}>
      {tabs.map((tab, place) => (
        <button
          key={tab.name}
          type="button"
          role="tab"
          class={tab.inUse ? 'in-use' : ''}
          aria-selected={tab.selected}
          tabIndex={tab.selected ? 0 : -1}
          onClick={tab.open}
          onKeyDown={(event) => onKey(event, place)}
        >
          {tab.name}
        </button>
      ))}
    </div>
  );
}
