import type { JSX } from 'preact';
import { Choice, Switch } from '../controls/control.tsx';
import { IconButton } from '../controls/icon.tsx';
import { Options } from '../controls/options.tsx';
import { copyToOtherSide, hearSide } from '../state/compare.ts';
import { undoOrRedo } from '../state/edits.ts';
import { done, undone } from '../state/history.ts';
import { playedSource } from '../state/input.ts';
import { notes } from '../state/notes.ts';
import { SESSION_TEXT } from '../state/scope.ts';
import { layout } from '../state/setup.ts';
import { optionText } from '../text.ts';
import { PresetBar } from './preset-bar.tsx';

const SIDES = ['A', 'B'] as const;

export function Header(): JSX.Element {
  const side = SIDES.indexOf(notes.value.side);
  return (
    <header class="bar">
      <h1>
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path class="ear" d="M5.6 19.4a9.5 9.5 0 1112.8 0" />
          <path class="top" d="M8.8 15.8a4.7 4.7 0 116.4 0" />
        </svg>
        Upstage
      </h1>
      <p class="route">
        {optionText(playedSource.value.name)} <span>to</span> {layout.value.name}
      </p>
      <PresetBar />
      <div class="cluster">
        <Options
          name="Compare"
          description={`Two sounds to compare. They share ${SESSION_TEXT}.`}
          options={SIDES}
          chosen={side}
          onChoose={(chosen) => hearSide(SIDES[chosen])}
        />
        <IconButton icon="copy" name={`Copy ${SIDES[side]} to ${SIDES[1 - side]}`} onClick={copyToOtherSide} />
      </div>
      <div class="cluster">
        <IconButton icon="undo" name="Undo" disabled={done.value.length === 0} onClick={() => undoOrRedo('undo')} />
        <IconButton icon="redo" name="Redo" disabled={undone.value.length === 0} onClick={() => undoOrRedo('redo')} />
      </div>
      <span class="spring" />
      <Choice id="monitor" />
      <Switch id="bypass" look="bypass" text="Bypass" />
    </header>
  );
}
