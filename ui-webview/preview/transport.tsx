import type { JSX } from 'preact';
import { outputsFor } from '../../dsp-ts/connections.ts';
import { FileButton } from '../controls/file-button.tsx';
import { IconButton } from '../controls/icon.tsx';
import { Menu } from '../controls/options.tsx';
import { optionOf } from '../state/values.ts';
import { choice } from './auto.ts';
import type { PreviewHost } from './host.ts';
import { playsOn } from './patch.ts';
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

export function Transport({ host, onFile }: { host: PreviewHost; onFile(file: File): void }): JSX.Element {
  const { player, deviceChannels } = host;
  const layouts = outputsFor(host.input.value);
  const folded = optionOf('monitor') === 'speakers' && !playsOn(host.layout.value, deviceChannels);
  return (
    <section class="bar transport" aria-label="Transport">
      <FileButton text="Open…" accept="audio/*" onFile={onFile} />
      <IconButton
        icon={player.playing.value ? 'pause' : 'play'}
        name={player.playing.value ? 'Pause' : 'Play'}
        description="The space bar plays and pauses too."
        disabled={player.seconds.value === 0}
        onClick={() => player.toggle()}
      />
      <b>{player.name.value || 'Drop an audio file here'}</b>
      {choice.value && (
        <b class="choice" title={choice.value}>
          {choice.value}
        </b>
      )}
      <Position player={player} />
      <span class={folded ? 'label warning' : 'label'}>
        {deviceChannels} outputs{folded && ', so you hear the fold-down'}
      </span>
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
