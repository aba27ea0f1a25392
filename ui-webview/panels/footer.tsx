import type { JSX } from 'preact';
import { PARAMETERS, type ParameterId, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { Choice } from '../controls/control.tsx';
import { drag } from '../controls/drag.ts';
import { send } from '../state/link.ts';
import { ambisonic, setup, simulation } from '../state/setup.ts';
import { Notices } from './notices.tsx';

function Labelled({ id }: { id: ParameterId }): JSX.Element {
  return (
    <div class="cluster">
      <span class="label" aria-hidden="true">
        {PARAMETERS[parameterIndex(id)].name}
      </span>
      <Choice id={id} />
    </div>
  );
}

function timingText(): string {
  if (!setup.value?.active) return 'Not running';
  const { latencyFrames, sampleRateHz } = setup.value;
  return `${((1000 * latencyFrames) / sampleRateHz).toFixed(1)} ms · ${latencyFrames} samples at ${sampleRateHz / 1000} kHz`;
}

function resize(press: PointerEvent): void {
  const [spareX, spareY] = [innerWidth - press.clientX, innerHeight - press.clientY];
  drag(press, (_right, _down, { clientX, clientY }) => {
    const [width, height] = [clientX + spareX, clientY + spareY].map((size) => Math.max(0, size * devicePixelRatio));
    send({ type: 'resize', width, height });
  });
}

export function Footer({ resizable }: { resizable: boolean }): JSX.Element {
  return (
    <footer class="bar">
      <Labelled id="source" />
      <Labelled id="latency" />
      <output class="timing" aria-label="Reported latency">
        {timingText()}
      </output>
      <Notices />
      {(simulation.value || ambisonic.value) && <Labelled id="monitor-layout" />}
      {resizable && <div class="grip" aria-hidden="true" onPointerDown={resize} />}
    </footer>
  );
}
