// Holds what each parameter says it needs against the engine: it changes samples if, and only if, that is met.

import { expect, test } from 'vitest';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { isContinuation } from '../../dsp-ts/settings/groups/more-layouts.ts';
import { idleReasons } from '../../dsp-ts/settings/needs.ts';
import { PARAMETERS, parameterIndex, SPEAKER_GROUP } from '../../dsp-ts/settings/parameters.ts';
import { valuesOf } from '../../dsp-ts/settings/state.ts';
import { busyMix, comparedWith, otherValues, spokenMix } from '../support/needs.ts';
import { noise, scaled } from '../support/signals.ts';

const CASES = [
  ['stereo', '7.1.4', {}],
  ['stereo', '5.1', { method: 'classic', 'classic-law': 'free', 'speech-focus': 50, limiter: true }],
  ['stereo', '5.1.2', { method: 'spread', 'spread-dynamics': 'cuts', object: true, 'object-y': 20 }],
  ['stereo', '3.0', { method: 'classic', 'exact-downmix': false, 'centre-amount': 0, monitor: 'binaural' }],
  ['stereo', '5.0', { method: 'classic' }],
  ['stereo', 'quad', { method: 'spread', 'widen-amount': 50, latency: 'live' }],
  ['stereo', '3.0', { method: 'spread', object: true }],
  ['stereo', '5.1', { 'matrix-decode': true }],
  ['stereo', '5.1.2', { 'matrix-decode': true, 'surround-amount': 50, 'height-amount': 0 }],
  ['stereo', '5.1.2', { 'exact-downmix': false, 'centre-amount': 0, 'surround-amount': 0, 'lfe-level': 'off' }],
  ['stereo', 'stereo', { 'mono-method': 'room', 'room-time': 20, 'room-phi': 20 }],
  ['stereo', 'stereo', { monitor: 'binaural', 'monitor-layout': '5.1.2', 'fold-tops': 'split' }],
  ['stereo', '2.1', { subwoofer: 'added', 'mono-method': 'room', 'room-phi': 20, 'room-time': 20, 'room-phase': 40 }],
  ['stereo', 'mono', { 'classic-law': 'free', 'classic-beta': 0.5 }],
  ['mono', '5.1', {}],
  ['mono', '5.1', { 'mono-method': 'off', 'centre-amount': 60 }],
  ['5.1', '7.1.4', {}],
  ['7.1', '7.1.2', { 'speech-focus': 100, 'dialogue-level': 6, 'ambience-focus': 100 }],
  ['5.1', '5.1', { source: '5.1' }],
];

/** These take seconds to show that they act. */
const SLOW = ['repair', 'source-detect', 'source-hold', 'room-correlation', 'room-hold-time'];

/** A continuation is a part of its list, and three controls stand for those of all speakers. */
const TRIED = [...PARAMETERS.entries()].filter(
  ([, { id, group, needs }]) =>
    needs && !isContinuation(id) && (group !== SPEAKER_GROUP || /^(trim-r|mute-r|solo-ltf)$/.test(id)),
);

const reasonsFor = (input, bus, values) => idleReasons(findLayout(input), findLayout(bus), values);

test.each(CASES)('from %s to %s with %j, just those parameters act that say so', (input, bus, settings) => {
  const values = valuesOf(settings);
  const reasons = reasonsFor(input, bus, values);
  const [busy, spoken] = [busyMix, spokenMix].map((mix) => comparedWith(mix(input), bus, values));
  const acts = (index) => [busy, spoken].some((differs) => otherValues(index, values).some(differs));

  // To save time, idle knobs move all at once; but for those that would wake one of the others.
  const idle = TRIED.filter(([index]) => reasons[index]).map(([index]) => index);
  const together = values.slice();
  const alone = idle.filter((index) => {
    const moved = together.with(index, otherValues(index, values)[0][index]);
    const now = reasonsFor(input, bus, moved);
    if (idle.some((other) => !now[other])) return true;
    together.set(moved);
    return false;
  });
  const suspects = busy(together) || spoken(together) ? idle : alone;
  const idOf = (index) => PARAMETERS[index].id;
  expect({
    actsThoughIdle: suspects.filter(acts).map(idOf),
    idleThoughLit: TRIED.filter(([i, { id }]) => !reasons[i] && !SLOW.includes(id) && !acts(i)).map(([i]) => idOf(i)),
  }).toEqual({ actsThoughIdle: [], idleThoughLit: [] });
});

const inverted = [1, -1].map((sign) => scaled(noise(48000), sign));
const bedThenStereo = busyMix('5.1', 3).map((channel, i) => (i < 2 ? channel : channel.fill(0, 4000)));
const ROOM = { 'mono-method': 'room', 'room-time': 20 };

test.each([
  ['repair', 'stereo', inverted, {}, { source: 'mono' }],
  ['source-detect', '5.1', bedThenStereo, {}, { source: 'mono' }],
  ['source-hold', '5.1', bedThenStereo, { 'source-detect': true }, {}],
  ['room-correlation', 'mono', busyMix('mono', 1), { ...ROOM, 'room-hold': true }, ROOM],
  ['room-hold-time', 'mono', busyMix('mono', 1), { ...ROOM, 'room-hold': true }, ROOM],
])('%s, given time, acts only when it says so', (id, input, sound, acting, idle) => {
  const index = parameterIndex(id);
  const findings = [acting, idle].map(valuesOf).map((values) => {
    const acts = comparedWith(sound, '5.1', values)(otherValues(index, values).at(-1));
    return [acts, reasonsFor(input, '5.1', values)[index] === undefined];
  });
  expect(findings).toEqual([
    [true, true],
    [false, false],
  ]);
});

test('with source-detect, what acts on stereo or on a bed counts as acting', () => {
  const reasons = reasonsFor('5.1', '5.1.2', valuesOf({ 'source-detect': true }));
  const ids = ['centre-width', 'spread-depth', 'repair', 'object'];
  expect(ids.map((id) => reasons[parameterIndex(id)])).toEqual([
    undefined,
    undefined,
    undefined,
    '`method` is natural',
  ]);
});

test('every need is met in one case, and unmet in another', () => {
  const all = CASES.map(([input, bus, settings]) => reasonsFor(input, bus, valuesOf(settings)));
  const oneSided = TRIED.filter(
    ([i, { id, needs }]) => needs && !SLOW.includes(id) && new Set(all.map((reasons) => !reasons[i])).size < 2,
  );
  expect(oneSided.map(([, { id }]) => id)).toEqual([]);
});
