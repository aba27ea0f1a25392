import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';

/** Runs `upstage preview` for the length of the test, and gives the page's address. */
export async function startPreview(args: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
  const child = spawn(process.execPath, [COMMAND, 'preview', ...args], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  for await (const line of createInterface(child.stdout)) return line.slice(line.indexOf('http:'));
  throw new Error('the preview did not start');
}

/** What the page posts about presets. */
export async function askAboutPresets(address: string, request: object): Promise<unknown> {
  const headers = { Origin: new URL(address).origin };
  return (await fetch(`${address}presets`, { method: 'POST', headers, body: JSON.stringify(request) })).json();
}

/** What the page gets for the launch's file, or for one that is dropped on it: the description, and the WAV file. */
export async function fileForPage(address: string, dropped?: File): Promise<object & { wav: Buffer }> {
  const upload = { method: 'POST', headers: { Origin: new URL(address).origin }, body: dropped };
  const response = await (dropped ? fetch(`${address}file?name=${dropped.name}`, upload) : fetch(`${address}file`));
  const bytes = Buffer.from(await response.arrayBuffer());
  const wavStart = bytes.indexOf('\n') + 1;
  return { ...JSON.parse(bytes.toString('utf8', 0, wavStart)), wav: bytes.subarray(wavStart) };
}
