import { mkdirSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test, vi } from 'vitest';
import { meansAuto, presetValues } from '../../cli/presets/settings.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { valuesOf, writeSettings } from '../../dsp-ts/settings/state.ts';
import { RATE, scene } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, run, json } = workspace();
write('in.wav', scene(RATE / 10));

vi.stubEnv('XDG_CONFIG_HOME', at('config'));
afterAll(() => vi.unstubAllEnvs());
mkdirSync(at('config/upstage/presets'), { recursive: true });
const save = (name) => writeFileSync(at(`config/upstage/presets/${name}.json`), writeSettings({ 'trim-c': -5 }));

test('--set warns of a parameter that does nothing, and says why', () => {
  const sets = ['height-amount=50', 'dialogue-level=3', 'ceiling=-3', 'surround-amount=50', 'height-delay=0'];
  const { status, stderr } = run(`render in.wav out.wav --preset spread --set ${sets.join(' --set ')}`);
  expect([status, stderr.match(/(?<=warning: ).*/g)]).toEqual([
    0,
    [
      'dialogue-level has no effect, because method is spread, and speech-focus is 0 %',
      'height-amount has no effect, because 5.1 has no top speakers',
      'ceiling has no effect, because limiter is off',
    ],
  ]);
  const acting = '--set limiter=on --set ceiling=-3 --set height-amount=50';
  expect(json(`render in.wav phones.wav --layout binaural ${acting}`).warnings).toEqual([]);
});

test("a user's preset with a factory name is reached as NAME.json, and keeps a name that 0.2.0 left to it", () => {
  const factory = (wanted) => valuesOf(PRESETS.find(({ name }) => name === wanted).parameters);
  const own = valuesOf({ 'trim-c': -5 });
  expect([presetValues('music'), meansAuto('auto')]).toEqual([factory('music'), true]);
  for (const name of ['film', 'music', 'auto']) save(name);
  expect(['film', 'film.json', 'Music', 'auto'].map(presetValues)).toEqual([factory('film'), own, own, own]);
  expect(meansAuto('auto')).toBe(false);
  expect(json('render in.wav film.wav --preset film').warnings).toEqual([
    'film is the factory preset; your own is film.json',
  ]);
});
