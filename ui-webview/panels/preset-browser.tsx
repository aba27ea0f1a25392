import { useSignal } from '@preact/signals';
import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { checkStateSize } from '../../dsp-ts/settings/state.ts';
import { FileButton } from '../controls/file-button.tsx';
import { focusControl, tabWithin } from '../controls/focus.ts';
import { IconButton } from '../controls/icon.tsx';
import { choosePreset, deletePreset, isCurrent, takePresetFile, userNames } from '../state/presets.ts';
import { complain } from '../state/problem.ts';
import { CopyCommand } from './copy-command.tsx';
import { SaveForm } from './save-form.tsx';

interface Props {
  close(): void;
}

/** Only a factory preset has a description. */
function Entry({ name, description, close }: Props & { name: string; description?: string }): JSX.Element {
  const own = description === undefined;
  const choose = (): void => {
    choosePreset(name, own);
    close();
  };
  return (
    <button type="button" class="entry" aria-current={isCurrent(name, own)} onClick={choose}>
      <b>{name}</b> {description && <span>{description}</span>}
    </button>
  );
}

function UserEntry({ name, close }: Props & { name: string }): JSX.Element {
  const asking = useSignal(false);
  const row = useRef<HTMLLIElement>(null);
  const cancel = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => cancel.current?.focus(), [asking.value]);

  const answer = (deletes: boolean) => (event: MouseEvent) => {
    // The second click of a double click on the cross is no answer.
    if (event.detail > 1) return;
    const here = row.current;
    const next = deletes ? (here?.nextElementSibling ?? here?.previousElementSibling) : here;
    if (next) next.querySelector('button')?.focus();
    else focusControl('Preset name');
    asking.value = false;
    if (deletes) deletePreset(name);
  };
  const ask = (): void => {
    asking.value = true;
  };
  return (
    <li ref={row}>
      <Entry name={name} close={close} />
      {asking.value ? (
        <>
          <button type="button" class="danger" onClick={answer(true)}>
            Delete
          </button>
          <button ref={cancel} type="button" onClick={answer(false)}>
            Cancel
          </button>
        </>
      ) : (
        <IconButton icon="remove" name={`Delete ${name}`} onClick={ask} />
      )}
    </li>
  );
}

/** It opens at the current preset, and keeps the keyboard until it closes. */
function useDialog(): RefObject<HTMLDivElement | null> {
  const dialog = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current as HTMLDivElement;
    const start = element.querySelector<HTMLElement>('[aria-current="true"]') ?? element.querySelector('button');
    start?.scrollIntoView({ block: 'nearest' });
    start?.focus();
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key === 'Tab') tabWithin(element, event);
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
  return dialog;
}

export function PresetBrowser({ close }: Props): JSX.Element {
  const dialog = useDialog();

  async function open(file: File): Promise<void> {
    close();
    try {
      checkStateSize(file.size);
      takePresetFile(file.name.replace(/\.json$/i, ''), await file.arrayBuffer());
    } catch (error) {
      complain(`Could not read ${file.name}: ${(error as Error).message}`);
    }
  }

  return (
    <div ref={dialog} class="browser" role="dialog" aria-modal="true" aria-label="Presets">
      <section>
        <h2>Factory</h2>
        <ul>
          {PRESETS.map(({ name, description }) => (
            <li key={name}>
              <Entry name={name} description={description} close={close} />
            </li>
          ))}
        </ul>
      </section>
      <section>
        <h2>User</h2>
        <ul class="user">
          {userNames.value.map((name) => (
            <UserEntry key={name} name={name} close={close} />
          ))}
          {userNames.value.length === 0 && <li class="none">None yet</li>}
        </ul>
        <FileButton text="Open a preset file…" accept=".json" onFile={open} />
        <SaveForm close={close} />
        <CopyCommand />
      </section>
    </div>
  );
}
