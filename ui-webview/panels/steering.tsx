import type { JSX } from 'preact';
import { HOLD_GROUP } from '../../dsp-ts/settings/groups/hold.ts';
import { PARAMETERS, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { focusControl } from '../controls/focus.ts';
import { tip } from '../controls/tooltip.tsx';
import type { Axis, Line } from '../curves/curves.ts';
import { Plot } from '../curves/plot.tsx';
import { edit } from '../state/edits.ts';
import { type HoldReading, holdTrace, TRACE_SECONDS, TRACE_STEP_SECONDS } from '../state/hold-trace.ts';
import { inUse } from '../state/in-use.ts';
import { figured } from '../state/readings.ts';
import { numberOf } from '../state/values.ts';

const TIME: Axis = { min: -TRACE_SECONDS, max: 0, marks: [-30, -20, -10], unit: 's' };
const VALUE: Axis = { min: 0, max: 1, marks: [0, 0.5, 1], unit: '' };

const FOLLOWS = ['room-correlation', 'room-hold-time'] as const;

function traceOf(key: keyof HoldReading): Line['points'] {
  return holdTrace.map((reading, i) => [(i + 1 - holdTrace.length) * TRACE_STEP_SECONDS, reading[key]]);
}

function keep({ lambda, rho }: HoldReading): void {
  const values = new Map([
    [parameterIndex('room-lambda'), Number(lambda.toFixed(3))],
    [parameterIndex('room-rho'), Number(rho.toFixed(3))],
    [parameterIndex('room-hold'), 0],
  ]);
  edit({ values });
  focusControl(PARAMETERS[parameterIndex('room-hold')].name);
}

/** Where the hold has steered λ, and what that did to the correlation. */
export function Steering(): JSX.Element {
  void figured.value;
  const newest = inUse.value[HOLD_GROUP] ? holdTrace[holdTrace.length - 1] : undefined;
  const target = numberOf('room-correlation');
  const lines: Line[] = [
    { name: 'Target', colour: 'accent', points: [TIME.min, TIME.max].map((seconds) => [seconds, target]) },
    { name: 'Correlation', colour: 'ear', points: traceOf('correlation') },
    { name: 'Lambda', colour: 'top', points: traceOf('lambda') },
  ];
  return (
    <>
      <div class="group narrow steered">
        <h2>Steered lambda</h2>
        <output aria-label="Steered lambda" aria-live="off">
          {newest?.lambda.toFixed(3) ?? '–'}
        </output>
        <button
          type="button"
          disabled={!newest}
          {...tip('Sets lambda and rho to their steered values, and ends the hold.')}
          onClick={() => newest && keep(newest)}
        >
          Keep
        </button>
      </div>
      <Plot title="While sound plays" follows={FOLLOWS} x={TIME} y={VALUE} lines={lines} />
    </>
  );
}
