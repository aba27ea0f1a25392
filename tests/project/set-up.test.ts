import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { installPackages } from '../../bundle/debian.ts';
import { writeDemo } from '../../bundle/demo.ts';
import { drawPlots } from '../../bundle/generators/plots/write.ts';
import { REFERENCE_PATH, reference } from '../../bundle/generators/reference.ts';
import { readWav, temporaryFolder } from '../support/files.ts';
import { peak } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** A system where only cmake is installed. Returns a reader for the commands that were run on it. */
function mockSystem({ userId, maySudo }) {
  const folder = temporaryFolder(onTestFinished);
  const log = join(folder, 'log');
  const program = (name, body) => writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  writeFileSync(log, '');
  program('dpkg-query', 'echo "cmake installed"; echo "g++ config-files"; exit 1');
  program('apt-get', `echo "apt-get $*" >> "${log}"`);
  program('sudo', maySudo ? `[ "$1" = env ] || exit 0; printf "sudo " >> "${log}"; exec "$@"` : 'exit 1');
  vi.stubEnv('PATH', `${folder}:${process.env.PATH}`);
  vi.spyOn(process, 'getuid').mockReturnValue(userId);
  vi.spyOn(console, 'log').mockImplementation(() => {});
  return () => readFileSync(log, 'utf8');
}

test.each([
  [0, ''],
  [1000, 'sudo '],
])('user %d installs what is missing, and says so', (userId, prefix) => {
  const commands = mockSystem({ userId, maySudo: true });
  installPackages(['cmake']);
  expect(commands()).toBe('');
  installPackages(['cmake', 'g++', 'ardour']);
  expect(commands()).toBe(
    `${prefix}apt-get -qq update\n${prefix}apt-get -qq install -y --no-install-recommends g++ ardour\n`,
  );
  expect(console.log).toHaveBeenCalledWith('==> Installing the Debian packages g++ ardour');
});

test('without the rights, set-up prints the exact command and stops', () => {
  const commands = mockSystem({ userId: 1000, maySudo: false });
  expect(() => installPackages(['cmake', 'g++'])).toThrow(
    'sudo apt-get update && sudo apt-get install -y --no-install-recommends g++',
  );
  expect(commands()).toBe('');
});

test('the demo reaches every speaker of 7.1.4, and stays below full scale', () => {
  const path = join(temporaryFolder(onTestFinished), 'demo.wav');
  writeDemo(path);
  for (const [name, signal] of Object.entries(upmix(readWav(path), '7.1.4'))) {
    expect(peak(signal), name).toBeGreaterThan(0.01);
    expect(peak(signal), name).toBeLessThan(1);
  }
});

test('the reference page is up to date (`npm run format` writes it)', () => {
  expect(readFileSync(REFERENCE_PATH, 'utf8')).toBe(reference());
});

test("the manual's plots are those of today's code (`npm run format` draws them)", () => {
  for (const [path, svg] of drawPlots()) expect(readFileSync(path, 'utf8') === svg, path).toBe(true);
});
