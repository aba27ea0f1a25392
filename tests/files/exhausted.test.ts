// Under a tight limit of the system, the command gives a result or one line with the cause.

import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { ffmpeg } from '../support/files.ts';
import { noise } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, write } = workspace();
const input = write('in.wav', [noise(2000, 1), noise(2000, 2)]);
mkdirSync(at('temporary'));

function limited(limit, line, env = {}) {
  const script = `ulimit ${limit}; exec "${process.execPath}" "${COMMAND}" render ${line}`;
  const options = { cwd: at('.'), encoding: 'utf8', env: { ...process.env, TMPDIR: at('temporary'), ...env } };
  return spawnSync('/bin/bash', ['-c', script], options);
}

test('with too few descriptors for FFmpeg, it names the cause and leaves nothing', () => {
  const { status, stderr } = limited('-n 22', 'in.wav no.mkv');
  expect(stderr).toMatch(/^upstage: .*too many open files\n$/i);
  expect(status).toBe(1);
  expect([...readdirSync(at('.')), ...readdirSync(at('temporary'))]).toEqual(['in.wav', 'temporary']);
});

test("a decoder that can't get its memory says so, if FFmpeg can't stand in", () => {
  ffmpeg(['-i', input, at('in.mp3')]);
  const { stderr } = limited('-v 8000000', 'in.mp3 no.wav', { PATH: '' });
  expect(stderr).toMatch(/^upstage: in.mp3: the MP3 decoder can't get its memory, and there is no ffmpeg.*\n$/);
});
