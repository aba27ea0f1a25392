// An input that changes while it is read gives no output.

import { appendFileSync, copyFileSync, existsSync, renameSync, truncateSync, utimesSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { Job } from '../../cli/job.ts';
import { ffmpeg } from '../support/files.ts';
import { render } from '../support/in-process.ts';
import { scene } from '../support/signals.ts';
import { writeVideo } from '../support/video.ts';
import { workspace } from '../support/workspace.ts';

const { at, write } = workspace();
ffmpeg(['-i', write('whole.wav', scene(50000)), at('whole.flac')]);
writeVideo(at('whole.mkv'), 'ac3');
afterEach(() => void vi.restoreAllMocks());

/** Renders a copy, which `change` gets as the engine starts. */
function renderWhile(extension, change) {
  const [input, output] = [at(`in.${extension}`), at(`out.${extension}`)];
  copyFileSync(at(`whole.${extension}`), input);
  const { createEngine } = Job.prototype;
  vi.spyOn(Job.prototype, 'createEngine').mockImplementation(function (...args) {
    change(input);
    return createEngine.apply(this, args);
  });
  return render(input, output, { bitDepth: '24' });
}

const CHANGES = {
  'it grew': (path) => appendFileSync(path, 'more'),
  'it shrank': (path) => truncateSync(path, 100),
  'it was changed': (path) => utimesSync(path, 1, 1),
  'it was replaced': (path) => {
    copyFileSync(path, at('copy'));
    renameSync(at('copy'), path);
  },
};

test.each(['wav', 'flac', 'mkv'].flatMap((extension) => Object.keys(CHANGES).map((cause) => [extension, cause])))(
  '%s: %s',
  async (extension, cause) => {
    const message = `cannot read ${at(`in.${extension}`)}: ${cause} while it was being read`;
    await expect(renderWhile(extension, CHANGES[cause])).rejects.toThrow(message);
    expect(existsSync(at(`out.${extension}`))).toBe(false);
  },
);

test('an input that only loses its name is still rendered whole', async () => {
  expect((await renderWhile('wav', (path) => renameSync(path, at('moved.wav')))).frames).toBe(50000);
});
