import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { IconButton } from '../controls/icon.tsx';
import { send } from '../state/link.ts';
import { notes } from '../state/notes.ts';
import { modified, stepPreset } from '../state/presets.ts';
import { PresetBrowser } from './preset-browser.tsx';

export function PresetBar(): JSX.Element {
  const open = useSignal(false);
  const button = useRef<HTMLButtonElement>(null);
  const { name } = notes.value.preset;

  function close(): void {
    open.value = false;
    button.current?.focus();
  }

  function toggle(): void {
    open.value = !open.value;
    if (open.value) send({ type: 'listPresets' });
  }

  useEffect(() => {
    addEventListener('keydown', (event) => {
      if (event.key !== 'Escape' || !open.peek()) return;
      event.preventDefault();
      close();
    });
    addEventListener('pointerdown', ({ target }) => {
      if (!button.current?.parentElement?.contains(target as Node)) open.value = false;
    });
  }, []);

  return (
    <div class="presets">
      <IconButton icon="previous" name="Previous preset" onClick={() => stepPreset(-1)} />
      <button
        ref={button}
        type="button"
        class="current"
        aria-label={`Preset: ${name}${modified.value ? ', edited' : ''}`}
        aria-haspopup="dialog"
        aria-expanded={open.value}
        onClick={toggle}
      >
        <b>{name}</b>
        {modified.value && <span>edited</span>}
      </button>
      {open.value && <PresetBrowser close={close} />}
      <IconButton icon="next" name="Next preset" onClick={() => stepPreset(1)} />
    </div>
  );
}
