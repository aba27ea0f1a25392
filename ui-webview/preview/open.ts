// Opens a file in the preview. While one loads, the last one plays on.

import { signal } from '@preact/signals';
import { complain, problem } from '../state/problem.ts';
import { clearPeaks, restartLoudness } from '../state/readings.ts';
import { choosePresetFor } from './auto.ts';
import type { PreviewHost } from './host.ts';
import { readSound } from './server.ts';

/** For the transport bar: the name of the file that is loading, and what the reader said of the one that plays. */
export const loading = signal('');
export const warnings = signal<readonly string[]>([]);

let latest: AbortController | undefined;

/** Plays this file, or else loads the launch's. A later call ends an earlier one. */
export async function open(context: AudioContext, host: PreviewHost, file?: File): Promise<void> {
  const name = file?.name ?? host.launch.fileName ?? '';
  const withoutName = (text: string): string => (text.startsWith(`${name}: `) ? text.slice(name.length + 2) : text);
  latest?.abort();
  latest = new AbortController();
  const { signal: superseded } = latest;
  loading.value = name;
  try {
    const sound = await readSound(context, file, superseded);
    if (superseded.aborted) return;
    problem.value = '';
    host.load(name, sound);
    warnings.value = sound.warnings.map(withoutName);
    choosePresetFor(sound, host.launch);
    clearPeaks();
    restartLoudness();
    if (file) host.player.play();
  } catch (error) {
    if (superseded.aborted) return;
    complain(`Could not play ${name}: ${withoutName((error as Error).message)}`);
  }
  loading.value = '';
}
