// Each folder here holds what a release gave to hosts and users, written by that release. No file in them may change.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { presetValues } from '../../cli/presets/settings.ts';
import { PARAMETERS, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { notes, takeMemo } from '../../ui-webview/state/notes.ts';
import { readWav, report, temporaryFolder } from '../support/files.ts';
import { FORMATS, openPlugin } from '../support/host.ts';
import { differenceDb } from '../support/signals.ts';
import { idsOf } from './ids.ts';

const HERE = import.meta.dirname;
const RELEASES = readdirSync(HERE).filter((name) => /^\d/.test(name));
const scratch = temporaryFolder(afterAll);

/** The VST3's two read-only parameters, which the table lacks. */
const VST3_OWN = { position: 129, ids: [0x7fffffff, 0x7ffffffe] };

const readJson = (...path) => JSON.parse(readFileSync(join(HERE, ...path), 'utf8'));

describe.each(RELEASES)('%s', (release) => {
  const table = readJson(release, 'parameters.json');
  const stored = ['states', 'presets'].flatMap((folder) =>
    readdirSync(join(HERE, release, folder)).map((name) => join(folder, name)),
  );

  /** What the file meant to its release, by that release's table. */
  function meaningOf(file) {
    const { parameters } = readJson(release, file);
    const plain = ({ id, min, options, default: usual }) => {
      const setting = parameters[id] ?? usual;
      if (typeof setting !== 'string') return Number(setting);
      return options ? options.indexOf(setting) : min;
    };
    return Object.fromEntries(table.map((parameter) => [parameter.id, plain(parameter)]));
  }

  // A host's automation is a share of the range, so even a wider range or a further option would move it.
  test('every parameter keeps its id, unit, range, taper, options and default', () => {
    expect(table.map(({ id }) => PARAMETERS.find((parameter) => parameter.id === id))).toMatchObject(table);
  });

  // Ardour stores automation by position, so a new parameter can only go at the very end.
  test('every parameter keeps its position in the table', () => {
    expect(PARAMETERS.slice(0, table.length).map(({ id }) => id)).toEqual(table.map(({ id }) => id));
  });

  test.each(FORMATS)("every parameter keeps its position in the %s's list", async (format) => {
    const released = Object.values(readJson(release, `ids-${format}.json`).parameters);
    if (format === 'vst3' && released.length >= VST3_OWN.position)
      released.splice(VST3_OWN.position, 0, ...VST3_OWN.ids);
    const listed = await (await openPlugin(format)).ask('parameters');
    expect(listed.slice(0, released.length).map(({ id }) => id)).toEqual(released);
  });

  test.each(FORMATS)('%s keeps the ids that hosts store', async (format) => {
    expect(await idsOf(await openPlugin(format))).toMatchObject(readJson(release, `ids-${format}.json`));
  });

  test('the factory presets keep their names', () => {
    expect(PRESETS.map(({ name }) => name)).toEqual(expect.arrayContaining(readJson(release, 'factory-presets.json')));
  });

  test.each(stored)('%s opens whole as a preset of the command', (file) => {
    const values = presetValues(join(HERE, release, file));
    expect(Object.fromEntries(table.map(({ id }) => [id, values[parameterIndex(id)]]))).toEqual(meaningOf(file));
  });

  test.each(FORMATS)('every file opens whole as the state of the %s', async (format) => {
    const plugin = await openPlugin(format);
    for (const file of stored) {
      expect(await plugin.load(readFileSync(join(HERE, release, file))), file).toBe(true);
      expect(await plugin.values(), file).toMatchObject(meaningOf(file));
      expect(JSON.parse(await plugin.save()).editor, file).toEqual(readJson(release, file).editor);
    }
  });

  const edited = stored.filter((file) => readJson(release, file).editor);
  test.each(edited)('the editor finds its tab, its preset and its A/B pair in %s', (file) => {
    const { memo } = readJson(release, file).editor;
    takeMemo(memo);
    expect(notes.value).toMatchObject(JSON.parse(memo));
  });

  test('an encoded file decodes as it did', () => {
    const output = join(scratch, `${release}.wav`);
    report(['decode', join(HERE, release, 'encoded.wav'), output]);
    expect(differenceDb(readWav(output), readWav(join(HERE, release, 'decoded.wav')))).toBeLessThan(-120);
  });
});

test('every parameter is frozen in some release, by `npm run freeze`', () => {
  const frozen = RELEASES.flatMap((release) => readJson(release, 'parameters.json').map(({ id }) => id));
  expect(PARAMETERS.filter(({ id }) => !frozen.includes(id))).toEqual([]);
});
