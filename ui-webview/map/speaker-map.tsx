import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { radiansFrom } from '../../dsp-ts/blocks/units.ts';
import { SPEAKERS } from '../../dsp-ts/layouts.ts';
import { parameterIndex, speakerParameterId } from '../../dsp-ts/settings/parameters.ts';
import { focusControl } from '../controls/focus.ts';
import { Options } from '../controls/options.tsx';
import { Picture } from '../controls/picture.tsx';
import { Stage } from '../controls/stage.tsx';
import { tip } from '../controls/tooltip.tsx';
import { edit, set } from '../state/edits.ts';
import { inUse } from '../state/in-use.ts';
import { layout } from '../state/setup.ts';
import { values } from '../state/values.ts';
import { colourOf, EAR_RADIUS, isTop, placed, pointAt, speakerPoint, TOP_RADIUS } from './dome.ts';
import { energyPainter } from './energy.ts';
import { MovableObject } from './object.tsx';

const ACTIONS = ['solo', 'mute'] as const;

/** By action, then by speaker index. */
const SWITCHES = ACTIONS.map((action) => SPEAKERS.map((name) => parameterIndex(speakerParameterId(action, name))));
const [SOLOS, MUTES] = SWITCHES;

const [SPEECH_SOLO, SPEECH_MUTE] = (['speech-solo', 'speech-mute'] as const).map(parameterIndex);

const CLICKING = 'Clicking a speaker';

/** What a plain click does. */
const clickAction = signal(0);

const SPOKES = Array.from({ length: 12 }, (_, i) => {
  const [inner, outer] = [0.1, EAR_RADIUS].map((radius) => pointAt(radiansFrom(30 * i), radius));
  return `M${inner.x} ${inner.y}L${outer.x} ${outer.y}`;
}).join('');

function Speaker({ speakerIndex }: { speakerIndex: number }): JSX.Element {
  const [soloed, muted] = SWITCHES.map((switches) => values[switches[speakerIndex]].value === 1);
  const outshone = !soloed && layout.value.indices.some((other) => values[SOLOS[other]].value === 1);
  const flip = (event: MouseEvent, other: boolean): void => {
    const index = SWITCHES[other ? 1 - clickAction.value : clickAction.value][speakerIndex];
    event.preventDefault();
    set(index, 1 - values[index].peek());
  };
  const states = [soloed && 'soloed', muted && 'muted'].filter(Boolean);
  return (
    <button
      type="button"
      class={['speaker', colourOf(speakerIndex), ...states, outshone ? 'outshone' : ''].join(' ')}
      style={placed(speakerPoint(layout.value, speakerIndex))}
      aria-label={[`${SPEAKERS[speakerIndex]} speaker`, ...states].join(', ')}
      {...tip(
        `Click to ${ACTIONS[clickAction.value]}. Right-click or Shift-click to ${ACTIONS[1 - clickAction.value]}.`,
      )}
      onClick={(event) => flip(event, event.shiftKey)}
      onContextMenu={(event) => flip(event, true)}
    >
      {SPEAKERS[speakerIndex]}
    </button>
  );
}

function Clear(): JSX.Element | null {
  const on = [...SOLOS, ...MUTES, SPEECH_SOLO, SPEECH_MUTE].filter((index) => values[index].value === 1);
  if (on.length === 0) return null;
  const clear = (): void => {
    edit({ values: new Map(on.map((index) => [index, 0])) });
    focusControl(CLICKING);
  };
  return (
    <button type="button" class="clear" onClick={clear}>
      Hear all
    </button>
  );
}

/** Their switches are on one page only, and the room is on all. */
function SpeechSwitches(): JSX.Element {
  const [soloed, muted] = [SPEECH_SOLO, SPEECH_MUTE].map((index) => values[index].value === 1);
  return (
    <p class="speech-state" role="status" aria-label="Speech solo and mute">
      {soloed && <span class="badge warning">Speech soloed</span>}
      {muted && <span class="badge warning">Speech muted</span>}
    </p>
  );
}

export function SpeakerMap(): JSX.Element {
  const { indices } = layout.value;
  const hasTops = indices.some(isTop);
  return (
    <section class="panel map" aria-label="Speaker map">
      <h2>Room</h2>
      <Stage>
        <div class="square">
          <svg class="grid" viewBox="-1 -1 2 2" aria-hidden="true">
            <circle class="floor" r={EAR_RADIUS} />
            <path d={SPOKES} />
            <circle class={hasTops ? 'tops' : ''} r={TOP_RADIUS} />
          </svg>
          <Picture name="Where the energy is" painter={energyPainter} />
          <svg class="listener" viewBox="-1 -1 2 2" aria-hidden="true">
            <path d="M-.053-.012v.024M.053-.012v.024M-.012-.044L0-.06l.012.016" />
            <circle r="0.043" />
          </svg>
          {indices.map((speakerIndex) => (
            <Speaker key={speakerIndex} speakerIndex={speakerIndex} />
          ))}
          {inUse.value.Object && <MovableObject />}
        </div>
      </Stage>
      <ul class="legend" aria-hidden="true">
        <li class="ear">Ear level</li>
        {hasTops && <li class="top">Height</li>}
        {inUse.value.Object && <li class="accent">Object</li>}
      </ul>
      <div class="actions">
        <SpeechSwitches />
        <Clear />
        <Options
          name={CLICKING}
          description="What a click on a speaker does."
          options={ACTIONS}
          chosen={clickAction.value}
          onChoose={(action) => {
            clickAction.value = action;
          }}
        />
      </div>
    </section>
  );
}
