import type { JSX } from 'preact';
import { SPEAKERS } from '../../dsp-ts/layouts.ts';
import { HOLD_GROUP } from '../../dsp-ts/settings/groups/hold.ts';
import { PARAMETERS, parameterIndex, SPEAKER_GROUP, speakerParameterId } from '../../dsp-ts/settings/parameters.ts';
import { Control, Switch } from '../controls/control.tsx';
import { Knob } from '../controls/knob.tsx';
import { CURVES } from '../curves/curves.ts';
import { MeasuredPlot } from '../curves/measured-plot.tsx';
import { whyIdle } from '../state/in-use.ts';
import { layout } from '../state/setup.ts';
import { controlsOf, type Section } from './pages.ts';
import { Speech } from './speech.tsx';
import { Steering } from './steering.tsx';

const SPEECH_GROUP = PARAMETERS[parameterIndex('speech-solo')].group;

function Speakers(): JSX.Element[] {
  return SPEAKERS.filter((_, speakerIndex) => layout.value.has[speakerIndex]).map((speaker) => (
    <div key={speaker} class="channel">
      <Knob index={parameterIndex(speakerParameterId('trim', speaker))} label={speaker} />
      <div class="pair">
        <Switch id={speakerParameterId('solo', speaker)} look="solo" text="S" />
        <Switch id={speakerParameterId('mute', speaker)} look="mute" text="M" />
      </div>
    </div>
  ));
}

/** A section's controls, with its plot or meter. */
export function SectionPanel({ section }: { section: Section }): JSX.Element {
  const { title } = section;
  if (title === SPEAKER_GROUP) return <Speakers />;
  const ids = controlsOf(section);
  const reasons = [...new Set(ids.map((id) => whyIdle[parameterIndex(id)].value))].filter(Boolean);
  const curves = CURVES[title];
  return (
    <>
      <fieldset class={`group${ids.length > 1 ? '' : ' narrow'}`} aria-label={title}>
        <h2>{title}</h2>
        {title === SPEECH_GROUP && <Speech />}
        <div class="controls">
          {ids.map((id) => (
            <Control key={id} id={id} />
          ))}
        </div>
        {ids.length > 1 && reasons.length > 0 && <p class="why-idle">Dimmed: {reasons.join('; ')}</p>}
      </fieldset>
      {curves && <MeasuredPlot curves={curves} />}
      {title === HOLD_GROUP && <Steering />}
    </>
  );
}
