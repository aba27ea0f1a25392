import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { STEREO } from '../../dsp-ts/layouts.ts';
import { tip } from '../controls/tooltip.tsx';
import { commandLine } from '../state/command-line.ts';
import { detectedBed, setup } from '../state/setup.ts';
import { allValues, optionOf } from '../state/values.ts';

/** All settings as a `render` line. It stands in a field, so it can be copied by hand where a web view won't. */
export function CopyCommand(): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const outcome = useSignal('');
  const looksAhead = detectedBed.value !== undefined || optionOf('repair') === 'auto';

  function copy(): void {
    field.current?.focus();
    field.current?.select();
    // `navigator.clipboard` needs a secure context, which a plugin's page is not.
    outcome.value = document.execCommand('copy') ? 'Copied.' : 'It is selected: copy it with the keyboard.';
  }

  return (
    <div class="command">
      <input
        ref={field}
        type="text"
        readOnly
        aria-label="Command"
        value={commandLine(setup.value?.input ?? STEREO, setup.value?.output ?? STEREO, allValues())}
      />
      <button type="button" {...tip('Renders a file with all that is set here, the monitor too.')} onClick={copy}>
        Copy as command
      </button>
      <p role="status">
        {outcome.value} {looksAhead && 'In a render, repair and detection look ahead, so they act sooner.'}
      </p>
    </div>
  );
}
