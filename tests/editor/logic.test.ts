// The parts of the editor that need no browser.

import { expect, test } from 'vitest';
import { Panner } from '../../dsp-ts/chain/5-upmix/spread/panner.ts';
import { findLayout, LAYOUTS, SPEAKER } from '../../dsp-ts/layouts.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { CURVES } from '../../ui-webview/curves/curves.ts';
import { bearingOf, isTop, speakerPoint, toBox, toDome } from '../../ui-webview/map/dome.ts';
import { patchFor, usualLayout } from '../../ui-webview/preview/patch.ts';
import { Level } from '../../ui-webview/state/level.ts';
import { linkTo } from '../../ui-webview/state/link.ts';
import { notes } from '../../ui-webview/state/notes.ts';
import { choosePreset, stepPreset, takePresetFile, userPresets } from '../../ui-webview/state/presets.ts';

test.each(LAYOUTS)('in $name, an object on a speaker of the map plays from it alone', (layout) => {
  for (const speakerIndex of layout.indices.filter((other) => other !== SPEAKER.LFE)) {
    const z = +isTop(speakerIndex);
    expect(
      new Panner().gain(layout, speakerIndex, ...toBox(layout, speakerPoint(layout, speakerIndex), z), z),
    ).toBeCloseTo(1, 6);
  }
  for (const [x, y, z] of [
    [0.3, -0.8, 0.4],
    [-0.9, 0.2, 0],
    [0, -1, 1],
    [0, 0, 0],
  ]) {
    expect(toBox(layout, toDome(layout, x, y, z), z)).toEqual([expect.closeTo(x, 6), expect.closeTo(y, 6)]);
  }
});

test.each([
  ['5.1', 'R', 30],
  ['5.1', 'Ls', -110],
  ['7.1.4', 'Rs', 90],
  ['7.1.4', 'Ltr', -135],
])('the map of %s has %s at %d°', (layout, speaker, degrees) => {
  expect((bearingOf(speakerPoint(findLayout(layout), SPEAKER[speaker])) * 180) / Math.PI).toBeCloseTo(degrees);
});

test('the next-preset button steps past a file that does not load', () => {
  const files = { broken: '{', sound: '{"format":"upstage","version":1,"parameters":{"centre-width":40}}' };
  userPresets.value = { folder: '', names: Object.keys(files) };
  linkTo({ send: ({ type, name }) => type === 'loadPreset' && takePresetFile(name, Buffer.from(files[name])) });
  const last = PRESETS.at(-1).name;
  choosePreset(last);
  stepPreset(1);
  expect(notes.value.preset.name).toBe(last);
  stepPreset(1);
  expect(notes.value.preset.name).toBe('sound');
});

const levelsAt = (lines, hz) => lines.map(({ points }) => points.find(([at]) => at >= hz)[1]);

test("the curves have the methods' known values", () => {
  expect(levelsAt(CURVES.Spread.measure({}), 502 * 1.3 ** 4)).toEqual([expect.closeTo(-9, 1), expect.closeTo(-3.8, 1)]);
  expect(levelsAt(CURVES.Spread.measure({ 'spread-depth': 12 }), 502 * 1.3 ** 5)[1]).toBeCloseTo(-12, 0);
  const [left, right] = levelsAt(CURVES['Mono bands'].measure({}), 400 * 25 ** (1 / 12));
  expect(left - right).toBeGreaterThan(12);
  // A side gain of 3 makes 2 of the own side and 1 of the other.
  expect(levelsAt(CURVES.Widener.measure({ 'widen-amount': 100 }), 50).map(Math.round)).toEqual([6, -0, 10]);
  expect(CURVES['Mono room'].measure({})[0].points.at(-1)[0]).toBeCloseTo(50 * (Math.sqrt(5) - 1), 1);
});

test.each(['natural', 'spread'])('with %s, the tone curves follow the cuts', (method) => {
  const near = (levelDb, withinDb) => expect.toSatisfy((value) => Math.abs(value - levelDb) < withinDb);
  const lines = CURVES.Space.measure({ method, 'surround-low-cut': 300, 'height-high-cut': 4000 });
  expect(levelsAt(lines, 100)[0]).toEqual(near(-18, 3));
  expect(levelsAt(lines, 2000)).toEqual([near(0, 1), near(0, 1)]);
  expect(levelsAt(lines, 8000)).toEqual([near(0, 1.5), near(-12.5, 2)]);
  expect(levelsAt(lines, 250)[1]).toEqual(near(-24, 3));
});

test('a level meter holds its peak for two seconds, and an over until it is cleared', () => {
  const level = new Level();
  const wait = (seconds) => Array.from({ length: 50 * seconds }, () => level.take(0, 0, 0.02));
  level.take(2, 1, 0.02);
  wait(1);
  expect([level.peakDb, level.heldDb].map(Math.round)).toEqual([-18, 6]);
  wait(2);
  expect(level.heldDb).toBeLessThan(-30);
  expect(level.highestDb).toBeCloseTo(6.02);
});

test("the preview fits the layout to the device's outputs", () => {
  const usual = (input, channels) => usualLayout(findLayout(input), channels).name;
  expect([2, 6, 8, 12, 32].map((channels) => usual('stereo', channels))).toEqual([
    '7.1.4',
    '5.1',
    '7.1',
    '7.1.4',
    '9.1.6',
  ]);
  expect(usual('7.1', 6)).toBe('7.1.4');
  const outputs = (name, channels) => patchFor(findLayout(name), channels).routes.map(({ to }) => to);
  expect(outputs('5.0', 8)).toEqual([0, 1, 2, 4, 5]);
  expect(outputs('mono', 8)).toEqual([0, 1]);
  expect(outputs('5.1', 2)).toEqual([0, 1, 0, 1, 0, 1]);
});
