import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { FORMATS, pluginBinary } from '../support/host.ts';

test.each([
  ['clap', ['clap_entry']],
  ['vst3', ['GetPluginFactory', 'ModuleEntry', 'ModuleExit']],
])('the %s binary exports only its entry points', (format, symbols) => {
  const listed = execFileSync('nm', ['--dynamic', '--defined-only', '-j', pluginBinary(format)], { encoding: 'utf8' });
  expect(listed.trim().split('\n')).toEqual(symbols);
});

test.each(FORMATS)('the %s binary needs no toolkit and no X11', (format) => {
  const listed = execFileSync('readelf', ['--dynamic', pluginBinary(format)], { encoding: 'utf8' });
  const libraries = [...listed.matchAll(/NEEDED.*\[(.*?)\.so/g)].map(([, name]) => name);
  expect(libraries).toContain('libc');
  expect(libraries.filter((name) => !/^(libc|libm|libstdc\+\+|libgcc_s|ld-linux.*)$/.test(name))).toEqual([]);
});
