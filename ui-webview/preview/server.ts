// The page's requests to the command that serves it. See launch.ts.

import { findLayout, type Layout } from '../../dsp-ts/layouts.ts';
import type { Request, SentNotice } from '../bridge/protocol.ts';
import { type Description, type Failure, FILE_ADDRESS, PRESETS_ADDRESS } from './launch.ts';

export type PresetRequest = Extract<Request, { type: `${string}Preset${string}` }>;

export interface Sound extends Omit<Description, 'layout'> {
  /** Of the buffer's channels. */
  readonly layout: Layout;
  readonly buffer: AudioBuffer;
}

const TASKS: Readonly<Record<PresetRequest['type'], string>> = {
  listPresets: 'list the presets',
  loadPreset: 'read the preset',
  savePreset: 'save the preset',
  deletePreset: 'delete the preset',
};

const LINE_END = 10;

async function ask(address: string, request: RequestInit): Promise<Response> {
  const response = await fetch(address, request).catch(() => {
    throw new Error('`upstage preview` did not answer; it may have ended');
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

function answerIn<Answer extends object>(json: string): Answer {
  const answer: Answer | Failure = JSON.parse(json);
  if ('failure' in answer) throw new Error(answer.failure);
  return answer;
}

export async function askAboutPresets(request: PresetRequest): Promise<SentNotice[]> {
  try {
    const response = await ask(PRESETS_ADDRESS, { method: 'POST', body: JSON.stringify(request) });
    return answerIn<SentNotice[]>(await response.text());
  } catch (error) {
    return [{ type: 'problem', text: `Could not ${TASKS[request.type]}: ${(error as Error).message}` }];
  }
}

/** Of this file, or else of the launch's, at the context's sample rate. */
export async function readSound(context: AudioContext, file: File | undefined, signal: AbortSignal): Promise<Sound> {
  const response = await (file
    ? ask(`${FILE_ADDRESS}?${new URLSearchParams({ name: file.name })}`, { method: 'POST', body: file, signal })
    : ask(FILE_ADDRESS, { signal }));
  const bytes = await response.arrayBuffer();
  const wavStart = new Uint8Array(bytes).indexOf(LINE_END) + 1;
  const description = answerIn<Description>(new TextDecoder().decode(bytes.slice(0, wavStart)));
  const buffer = await context.decodeAudioData(bytes.slice(wavStart));
  return { ...description, layout: findLayout(description.layout), buffer };
}
