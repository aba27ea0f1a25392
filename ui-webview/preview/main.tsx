// The page of `upstage preview`: the editor, with a player and the signal chain behind it.

import { loadWorklet } from '../../stream/worklet-node.ts';
import { startEditor } from '../editor.tsx';
import { inTextField } from '../typing.ts';
import { PreviewHost } from './host.ts';
import { LAUNCH_ID, type Launch } from './launch.ts';
import { open } from './open.ts';
import { Transport } from './transport.tsx';
import './transport.css';

/** As in a DAW, the space bar is the transport's, whichever control has the keyboard. */
function giveSpaceTo(toggle: () => void): void {
  const take = (event: KeyboardEvent): void => {
    if (event.key !== ' ' || inTextField(event)) return;
    event.preventDefault();
    if (event.type === 'keydown' && !event.repeat) toggle();
  };
  addEventListener('keydown', take, true);
  addEventListener('keyup', take, true);
}

async function start(launch: Launch): Promise<void> {
  // The chain does a whole block's work at once, so the device needs a buffer that outlasts that.
  const context = new AudioContext({ latencyHint: 0.05 });
  await loadWorklet(context);
  const host = new PreviewHost(context, launch);
  const play = (file: File): Promise<void> => open(context, host, file);
  startEditor(host, { resizable: false, toolbar: <Transport host={host} onFile={play} /> });
  giveSpaceTo(() => host.player.toggle());
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    const file = event.dataTransfer?.files[0];
    if (file) void play(file);
  });
  // A browser may refuse sound until the first click, and a drop doesn't count as one.
  addEventListener('click', () => context.resume());
  if (launch.fileName) await open(context, host);
}

void start(JSON.parse(document.getElementById(LAUNCH_ID)?.textContent ?? ''));
