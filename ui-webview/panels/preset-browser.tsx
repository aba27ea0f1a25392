import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { checkStateSize } from '../../dsp-ts/settings/state.ts';
import { FileButton } from '../controls/file-button.tsx';
import { IconButton } from '../controls/icon.tsx';
import { send } from '../state/link.ts';
import { notes } from '../state/notes.ts';
import { choosePreset, faultOfName, savePreset, takePresetFile, userNames, userPresets } from '../state/presets.ts';
import { complain } from '../state/problem.ts';

const LONGEST_NAME = 60;

interface Props {
  close(): void;
}

function Entry({ name, description, close }: Props & { name: string; description?: string }): JSX.Element {
  const choose = (): void => {
    choosePreset(name);
    close();
  };
  return (
    <button type="button" class="entry" aria-current={name === notes.value.preset.name} onClick={choose}>
      <b>{name}</b> {description && <span>{description}</span>}
    </button>
  );
}

function UserEntry({ name, close }: Props & { name: string }): JSX.Element {
  const asking = useSignal(false);
  const ask = (): void => {
    asking.value = true;
  };
  return (
    <li>
      <Entry name={name} close={close} />
      {asking.value ? (
        <button type="button" class="danger" onClick={() => send({ type: 'deletePreset', name })}>
          Delete
        </button>
      ) : (
        <IconButton icon="remove" name={`Delete ${name}`} onClick={ask} />
      )}
    </li>
  );
}

function SaveForm({ close }: Props): JSX.Element {
  const current = notes.peek().preset.name;
  const typed = useSignal(userNames.peek().includes(current) ? current : '');
  const name = typed.value.trim();
  const fault = faultOfName(name);
  const submit = (event: Event): void => {
    event.preventDefault();
    savePreset(name);
    close();
  };
  return (
    <form onSubmit={submit}>
      <input
        type="text"
        aria-label="Preset name"
        placeholder="A name for this sound"
        maxLength={LONGEST_NAME}
        spellcheck={false}
        value={typed.value}
        onInput={({ currentTarget }) => {
          typed.value = currentTarget.value;
        }}
      />
      <button type="submit" disabled={!name || fault !== ''}>
        {userNames.value.includes(name) ? 'Replace' : 'Save'}
      </button>
      <p class={fault ? 'fault' : ''}>{fault || userPresets.value.folder}</p>
    </form>
  );
}

export function PresetBrowser({ close }: Props): JSX.Element {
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
    <div class="browser" role="dialog" aria-label="Presets">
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
      </section>
    </div>
  );
}
