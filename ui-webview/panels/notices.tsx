// Says when the plugin does less than a user may think.

import type { JSX } from 'preact';
import { channelsOfOrder } from '../../dsp-ts/ambisonics.ts';
import { MONO, SPEAKERS, STEREO } from '../../dsp-ts/layouts.ts';
import { isHeard } from '../../dsp-ts/routing.ts';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { focusControl } from '../controls/focus.ts';
import { set } from '../state/edits.ts';
import { onlyStereo, sounding } from '../state/input.ts';
import { ambisonic, detectedBed, fromBed, layout, setup, simulation, source } from '../state/setup.ts';
import { numberOf, optionOf } from '../state/values.ts';

interface Notice {
  readonly text: string;
  /** Two flags: whether the input loses sound or is left as it is, and whether `source-detect` would mend that. */
  readonly warns?: boolean;
  readonly detectionHelps?: boolean;
}

/** More names would push the advice out of the bar. */
const MOST_NAMES = 6;

function unheard(): Notice | undefined {
  const input = setup.value?.input ?? STEREO;
  const taken = detectedBed.value ?? source.value;
  const names = input.indices
    .filter((speakerIndex) => sounding[speakerIndex].value && !isHeard(input, taken, speakerIndex))
    .map((speakerIndex) => SPEAKERS[speakerIndex]);
  if (names.length === 0) return undefined;
  const which = names.length > MOST_NAMES ? `${names.length} input channels` : `Input ${names.join(', ')}`;
  const text = `${which} ${names.length === 1 ? 'carries sound, but isn’t' : 'carry sound, but aren’t'} heard: the source is ${taken.name}.`;
  return { text, warns: true, detectionHelps: taken === STEREO };
}

function stereoInBed(): Notice | undefined {
  if (!fromBed.value || !onlyStereo.value) return undefined;
  const text = `Only L and R of this ${source.value.name} input carry sound, and a bed isn’t upmixed as stereo is.`;
  return { text, warns: true, detectionHelps: true };
}

function noAmbisonics(): Notice | undefined {
  const order = numberOf('ambisonics');
  if (order === 0 || ambisonic.value) return undefined;
  const [needed, outputs] = [channelsOfOrder(order), (setup.value?.output ?? STEREO).indices.length];
  const cause =
    needed > outputs
      ? `order ${order} needs ${needed} outputs, and this bus has ${outputs}`
      : 'a monitor or Lt/Rt has the outputs';
  return { text: `Ambisonics is off: ${cause}.`, warns: true };
}

function nothingToUpmixTo(): Notice | undefined {
  if (layout.value !== STEREO || source.value === MONO || simulation.value) return undefined;
  const widens = numberOf('widen-amount') > 0 || ['bands', 'room'].includes(optionOf('mono-method'));
  if (widens || numberOf('dialogue-level') !== 0 || numberOf('exact-downmix') === 0) return undefined;
  return {
    text: 'Stereo out has no more speakers, so the upmix changes nothing. Try a wider bus, the Binaural or Virtual monitor, or the widener.',
  };
}

function detect(): void {
  set(parameterIndex('source-detect'), 1);
  focusControl('Source');
}

export function Notices(): JSX.Element {
  const notice =
    numberOf('bypass') === 1 ? undefined : (noAmbisonics() ?? unheard() ?? stereoInBed() ?? nothingToUpmixTo());
  return (
    <div class="notice">
      <p role="status" aria-label="Notice" class={notice?.warns ? 'warning' : ''}>
        {notice?.text}
      </p>
      {notice?.detectionHelps && (
        <button type="button" onClick={detect}>
          Detect
        </button>
      )}
    </div>
  );
}
