import type { JSX } from 'preact';
import { Switch } from '../controls/control.tsx';
import { tip } from '../controls/tooltip.tsx';
import { drawn } from '../state/readings.ts';
import { modelRuns, SPEECH_STEPS, speechTrace } from '../state/speech-trace.ts';
import { Meter } from './meter.tsx';

/** The lamp is lit while more than this share of the sound has just been speech. */
const FOUND_SHARE = 0.3;
const HELD_STEPS = 3;

function Trace(): JSX.Element {
  void drawn.pictures.value;
  const share = Math.max(...speechTrace.slice(-HELD_STEPS));
  const outline = speechTrace.map((each, step) => `V${(1 - each).toFixed(2)}H${step + 1}`).join('');
  return (
    <>
      <span class={share > FOUND_SHARE ? 'label found' : 'label'}>Speech</span>
      <Meter look="trace" name="Speech" min={0} max={1} value={share} text={`${Math.round(100 * share)} %`}>
        <svg viewBox={`0 0 ${SPEECH_STEPS} 1`} preserveAspectRatio="none" aria-hidden="true">
          <path d={`M0 1${outline}V1Z`} />
        </svg>
      </Meter>
    </>
  );
}

function Resting(): JSX.Element {
  return (
    <>
      <span class="label">Speech</span>
      <span class="trace">Needs focus</span>
    </>
  );
}

/** When the model finds speech, and ways to hear what it finds and what it leaves. */
export function Speech(): JSX.Element {
  return (
    <div class="speech">
      <div {...tip('The share of the sound that the model took for speech, over the last five seconds.')}>
        {modelRuns.value ? <Trace /> : <Resting />}
      </div>
      <Switch id="speech-solo" look="solo" text="Solo" />
      <Switch id="speech-mute" look="mute" text="Mute" />
    </div>
  );
}
