import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { PARAMETERS, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { settingOf } from '../../dsp-ts/settings/values.ts';
import { numberOf } from '../state/values.ts';
import type { Curves, Line } from './curves.ts';
import { Plot } from './plot.tsx';

/** While a knob turns, the curves are measured no more often than this. */
const MEASURE_MS = 50;

function useLines(curves: Curves): readonly Line[] {
  const lines = useSignal<readonly Line[]>([]);
  const settings = curves.follows.map((id) => [id, settingOf(PARAMETERS[parameterIndex(id)], numberOf(id))]);
  const newest = useRef(settings);
  const timer = useRef(0);
  newest.current = settings;
  useEffect(() => {
    timer.current ||= setTimeout(() => {
      timer.current = 0;
      lines.value = curves.measure(Object.fromEntries(newest.current));
    }, MEASURE_MS);
  }, [settings.join()]);
  return lines.value;
}

export function MeasuredPlot({ curves }: { curves: Curves }): JSX.Element {
  return <Plot title={curves.title} follows={curves.follows} x={curves.x} y={curves.y} lines={useLines(curves)} />;
}
