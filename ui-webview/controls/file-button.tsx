import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';

interface Props {
  readonly text: string;
  readonly accept?: string;
  onFile(file: File): void;
}

export function FileButton({ text, accept, onFile }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const file = currentTarget.files?.[0];
    if (file) onFile(file);
    // So that the same file can be chosen again.
    currentTarget.value = '';
  };
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        {text}
      </button>
      <input ref={input} type="file" hidden accept={accept} onChange={take} />
    </>
  );
}
