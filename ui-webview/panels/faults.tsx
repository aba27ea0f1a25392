import type { JSX } from 'preact';
import { FAULTS, type Fault } from '../../dsp-ts/faults/faults.ts';
import { STEREO } from '../../dsp-ts/layouts.ts';
import { Choice } from '../controls/control.tsx';
import { tip } from '../controls/tooltip.tsx';
import { faultStatus } from '../state/faults.ts';
import { figured } from '../state/readings.ts';
import { source } from '../state/setup.ts';
import { numberOf, optionOf } from '../state/values.ts';

const sideOf = (value: number): string => (value > 0 ? 'R' : 'L');

const TEXTS: Readonly<Record<Fault, (value: number, faintDb: number) => string>> = {
  skewUs: (value) => `${sideOf(value)} ${Math.abs(value).toFixed(0)} µs late`,
  imbalanceDb: (value) => `${sideOf(value)} ${Math.abs(value).toFixed(1)} dB low`,
  inverted: () => 'Polarity inverted',
  dead: (value, faintDb) => `${sideOf(value)} ${faintDb > 0 ? `${faintDb.toFixed(0)} dB down` : 'is dead'}`,
};

const NAMES: Readonly<Record<Fault, string>> = {
  skewUs: 'skew',
  imbalanceDb: 'balance',
  inverted: 'polarity',
  dead: 'dead side',
};

function Found(): JSX.Element {
  void figured.value;
  if (source.value !== STEREO) return <li class="none">Only for a stereo source</li>;
  const status = faultStatus();
  if (!status) return <li class="none">Waiting for sound</li>;
  const { faults, undecided, faintDb, listening } = status;
  const found = FAULTS.filter((fault) => faults[fault] !== 0);
  if (found.length === 0) {
    const open = undecided.map((fault) => NAMES[fault]).join(', ');
    return <li class="none">{listening ? 'Listening' : open ? `Can’t tell: ${open}` : 'No faults found'}</li>;
  }
  const repairs = optionOf('repair') === 'auto';
  const repaired = repairs && numberOf('bypass') === 0;
  return (
    <>
      {found.map((fault) => (
        <li key={fault} class={repaired ? 'badge' : 'badge warning'}>
          {TEXTS[fault](faults[fault], faintDb)}
        </li>
      ))}
      <li class="none">{repaired ? 'Repaired' : repairs ? 'Not repaired in bypass' : 'Not repaired'}</li>
    </>
  );
}

/** What is wrong with the source, and the switch that mends it. */
export function Faults(): JSX.Element {
  return (
    <div class="faults">
      <div class="row">
        <span class="label" aria-hidden="true">
          Repair
        </span>
        <Choice id="repair" />
      </div>
      <ul
        aria-label="Source faults"
        {...tip(
          'Skew, a level imbalance, inverted polarity or a dead channel in the source. A tone, or music with no dry source, can’t show them all.',
        )}
      >
        <Found />
      </ul>
    </div>
  );
}
