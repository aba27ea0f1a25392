import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FORMATS, openPlugin, pluginBinary } from '../support/host.ts';
import { vst3Resource } from '../support/host-presets.ts';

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

test("the VST3's moduleinfo.json says what its factory does", async () => {
  const classes = await (await openPlugin('vst3')).ask('list');
  expect(JSON.parse(readFileSync(vst3Resource('moduleinfo.json'), 'utf8'))).toMatchObject({
    Name: 'Upstage',
    Version: classes[0].version,
    'Factory Info': { Vendor: classes[0].vendor },
    Classes: classes.map((info) => ({
      CID: info.id,
      Category: info.category,
      Name: info.name,
      Vendor: info.vendor,
      Version: info.version,
      SDKVersion: info.sdkVersion,
      'Sub Categories': info.subCategories.split('|'),
      'Class Flags': info.flags,
      Cardinality: info.cardinality,
    })),
  });
});

test('every VST3 class asks for the state of the transport, and for its place and its loop in beats', async () => {
  const plugin = await openPlugin('vst3');
  for (const { name } of await plugin.ask('list')) {
    await plugin.create(name);
    expect(await plugin.ask('contextNeeds'), name).toBe((1 << 10) | (1 << 2) | (1 << 4));
  }
});
