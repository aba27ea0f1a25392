import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { MONO, SPEAKERS } from '../../dsp-ts/layouts.ts';
import { Picture } from '../controls/picture.tsx';
import { tip } from '../controls/tooltip.tsx';
import { colourOf } from '../map/dome.ts';
import { clearPeaks, figured, readings } from '../state/readings.ts';
import { encodes, layout } from '../state/setup.ts';
import { optionOf } from '../state/values.ts';
import { figureText } from '../text.ts';
import { type Bar, barPainter, CEILING_DB, FLOOR_DB, shareOf } from './bar.ts';
import { Meter } from './meter.tsx';

const MARKS_DB = [0, -12, -24, -36, -48, -60];

interface Channel extends Bar {
  readonly name: string;
  readonly label: string;
}

/** A computed value, so that the component that reads it renders again only when it changes. */
function useFigure(read: () => number): number {
  return useComputed(() => {
    void figured.value;
    return read();
  }).value;
}

function Strip({ level, colour, name, label }: Channel): JSX.Element {
  const highestDb = useFigure(() => level.highestDb);
  const heldDb = useFigure(() => level.heldDb);
  const painter = useMemo(() => barPainter({ level, colour }), [level, colour]);
  const over = highestDb > 0;
  const held = `${figureText(heldDb)} dBFS`;
  return (
    <div class={`strip ${colour}`}>
      <button
        type="button"
        class={over ? 'lamp over' : 'lamp'}
        tabIndex={over ? 0 : -1}
        aria-label={`${name} ${over ? 'went over' : 'has not gone over'}`}
        {...tip(`${name}: the highest sample was ${figureText(highestDb, '+')} dBFS. Click to clear all peaks.`)}
        onClick={clearPeaks}
      />
      <Meter look="column" name={`${name} level`} min={FLOOR_DB} max={CEILING_DB} value={heldDb} text={held}>
        <Picture painter={painter} />
      </Meter>
      <span aria-hidden="true">{label}</span>
    </div>
  );
}

function speakerChannel(speakerIndex: number): Channel {
  return {
    level: readings.levels[speakerIndex],
    colour: colourOf(speakerIndex),
    name: SPEAKERS[speakerIndex],
    label: SPEAKERS[speakerIndex],
  };
}

function monitorChannel(label: string, side: number): Channel {
  return { level: readings.monitorLevels[side], colour: 'monitor', name: `Monitor ${label}`, label };
}

/** Each speaker's RMS, peak, held peak and overs. */
export function Levels(): JSX.Element {
  const speakers = [...layout.value.indices].sort((a, b) => a - b).map(speakerChannel);
  const monitors = layout.value !== MONO && (encodes.value || optionOf('monitor') !== 'speakers');
  const channels = monitors ? [...speakers, ...['L', 'R'].map(monitorChannel)] : speakers;
  return (
    <section class="panel levels" aria-label="Levels">
      <h2>Levels</h2>
      {monitors && <h2 class="aside">Monitor</h2>}
      <div class={speakers.length > 12 ? 'strips crowded' : 'strips'}>
        <div class="marks" aria-hidden="true">
          {MARKS_DB.map((levelDb) => (
            <span key={levelDb} style={{ bottom: `${100 * shareOf(levelDb)}%` }}>
              {String(levelDb).replace('-', '−')}
            </span>
          ))}
        </div>
        {channels.map((channel) => (
          <Strip key={channel.name} {...channel} />
        ))}
      </div>
    </section>
  );
}
