// The page of `upstage preview`: the editor, with a player and the signal chain behind it.

import type { Hints } from '../../dsp-ts/offline/advice.ts';
import { loadWorklet } from '../../stream/worklet-node.ts';
import { startEditor } from '../editor.tsx';
import { complain } from '../state/problem.ts';
import { clearPeaks, restartLoudness } from '../state/readings.ts';
import { inTextField } from '../typing.ts';
import { choosePresetFor } from './auto.ts';
import { PreviewHost } from './host.ts';
import { FILE_ADDRESS, LAUNCH_ID, type Launch } from './launch.ts';
import { Transport } from './transport.tsx';
import './transport.css';

async function open(host: PreviewHost, name: string, hints: Hints, read: () => Promise<ArrayBuffer>): Promise<boolean> {
  try {
    await host.open(name, await read());
    if (host.player.buffer) choosePresetFor(host.player.buffer, host.input.peek(), hints, host.launch);
    clearPeaks();
    restartLoudness();
    return true;
  } catch (error) {
    complain(`Could not play ${name}: ${(error as Error).message}`);
    return false;
  }
}

async function fetchFile(): Promise<ArrayBuffer> {
  const response = await fetch(FILE_ADDRESS);
  if (!response.ok) throw new Error(await response.text());
  return response.arrayBuffer();
}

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
  const play = async (file: File): Promise<void> => {
    if (await open(host, file.name, { picture: file.type.startsWith('video/') }, () => file.arrayBuffer()))
      host.player.play();
  };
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
  if (launch.fileName) await open(host, launch.fileName, launch.auto?.hints ?? {}, fetchFile);
}

start(JSON.parse(document.getElementById(LAUNCH_ID)?.textContent ?? '')).catch((error: Error) => {
  document.body.textContent = `This browser can’t run the preview: ${error.message}`;
});
