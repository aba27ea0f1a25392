import type { JSX } from 'preact';
import { FileButton } from '../controls/file-button.tsx';
import { IconButton } from '../controls/icon.tsx';
import { Menu } from '../controls/options.tsx';
import { tip } from '../controls/tooltip.tsx';
import { simulation } from '../state/setup.ts';
import { optionOf } from '../state/values.ts';
import { choice } from './auto.ts';
import { HEADROOM_DB, type PreviewHost } from './host.ts';
import { loading, warnings } from './open.ts';
import { layoutsFor, playsOn } from './patch.ts';
import type { Player } from './player.ts';

const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

function Position({ player }: { player: Player }): JSX.Element {
  const [position, seconds] = [player.position.value, player.seconds.value];
  return (
    <>
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={clock(position)}
        max={seconds}
        step="any"
        value={position}
        disabled={seconds === 0}
        onInput={({ currentTarget }) => player.seek(currentTarget.valueAsNumber)}
      />
      <span class="label">
        {clock(position)} / {clock(seconds)}
      </span>
    </>
  );
}

/** What reaches the device, where that isn't simply the layout that was asked for. */
function Device({ host }: { host: PreviewHost }): JSX.Element {
  const [layout, wanted] = [host.layout.value, host.wantedLayout.value];
  const folded = optionOf('monitor') === 'speakers' && !playsOn(layout, host.deviceChannels);
  return (
    <>
      {wanted && wanted !== layout && (
        <span class="label warning">
          {host.input.value.name} doesn’t fit in {wanted.name}
        </span>
      )}
      <span class={folded ? 'label warning' : 'label'}>
        {host.deviceChannels} outputs{folded && ', so you hear the fold-down'}
      </span>
      {simulation.value && (
        <span class="label" {...tip('A simulation peaks higher than its source. Its meters show the lowered level.')}>
          Monitor −{HEADROOM_DB} dB
        </span>
      )}
    </>
  );
}

export function Transport({ host, onFile }: { host: PreviewHost; onFile(file: File): void }): JSX.Element {
  const { player } = host;
  const layouts = layoutsFor(host.input.value);
  const warning = warnings.value.join('\n');
  return (
    <section class="bar transport" aria-label="Transport">
      <FileButton text="Open…" onFile={onFile} />
      <IconButton
        icon={player.playing.value ? 'pause' : 'play'}
        name={player.playing.value ? 'Pause' : 'Play'}
        description="The space bar plays and pauses too."
        disabled={player.seconds.value === 0}
        onClick={() => player.toggle()}
      />
      <b role="status">
        {loading.value ? `Loading ${loading.value}…` : player.name.value || 'Drop an audio file here'}
      </b>
      {warning && (
        <b class="choice warning" {...tip(warning)}>
          {warning}
        </b>
      )}
      {choice.value && (
        <b class="choice" title={choice.value}>
          {choice.value}
        </b>
      )}
      <Position player={player} />
      <Device host={host} />
      <Menu
        name="Layout"
        description="The speakers to upmix to."
        options={layouts.map(({ name }) => name)}
        chosen={layouts.indexOf(host.layout.value)}
        onChoose={(chosen) => host.chooseLayout(layouts[chosen])}
      />
    </section>
  );
}
