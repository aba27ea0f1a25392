import './styles/index.css';
import { type ComponentChild, type JSX, render } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Bridge } from './bridge/protocol.ts';
import { COLOURS } from './colours.ts';
import { Tooltip } from './controls/tooltip.tsx';
import { SpeakerMap } from './map/speaker-map.tsx';
import { Deck } from './panels/deck.tsx';
import { Figures } from './panels/figures.tsx';
import { Footer } from './panels/footer.tsx';
import { Header } from './panels/header.tsx';
import { Image } from './panels/image.tsx';
import { Levels } from './panels/levels.tsx';
import { connect } from './state/connect.ts';
import { undoOrRedo } from './state/edits.ts';
import { problem } from './state/problem.ts';
import { setup } from './state/setup.ts';
import { inTextField } from './typing.ts';

interface Surroundings {
  /** True if the host takes `resize` requests. */
  readonly resizable: boolean;
  /** A bar of the host's own, above the editor. */
  readonly toolbar?: ComponentChild;
}

function Alert(): JSX.Element {
  const fault = setup.value?.fault && `The input passes untreated, because the script failed: ${setup.value.fault}`;
  return (
    <p class="alert" role="alert">
      {problem.value || fault}
    </p>
  );
}

function Editor({ resizable, toolbar }: Surroundings): JSX.Element | null {
  const drawn = setup.value !== undefined;
  // For start-guard.ts.
  useEffect(() => {
    if (drawn) document.body.dataset.state = 'started';
  }, [drawn]);
  if (!drawn) return null;
  return (
    <>
      {toolbar}
      <Header />
      <main>
        <Image />
        <SpeakerMap />
        <Levels />
        <Figures />
        <Deck />
      </main>
      <Footer resizable={resizable} />
      <Alert />
      <Tooltip />
    </>
  );
}

function onKeyDown(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (inTextField(event) || !(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  undoOrRedo(key === 'z' && !event.shiftKey ? 'undo' : 'redo');
}

export function startEditor(bridge: Bridge, surroundings: Surroundings): void {
  for (const [name, colour] of Object.entries(COLOURS)) document.documentElement.style.setProperty(`--${name}`, colour);
  addEventListener('keydown', onKeyDown);
  render(<Editor {...surroundings} />, document.body.appendChild(document.createElement('div')));
  connect(bridge);
}
