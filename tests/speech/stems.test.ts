// `speech-solo` and `speech-mute`, which part an upmix into dialogue and M&E.

import { describe, expect, test } from 'vitest';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { music, SCORED_TRACKS, speech, trackPath } from '../quality/material.ts';
import { cut, db, energy, minus, panned, peak, plus, RATE } from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const [voice, ...track] = cut([speech(), ...music(trackPath(SCORED_TRACKS[0]))], 0, RATE);
const mix = panned(voice, 42).map((side, i) => plus(side, track[i], 0.5));
const bed = [...track, mix[0], track[1], ...track];

describe.each(LATENCIES)('in %s, the solo and the mute add up to the plain output', (latency) => {
  test.each([
    ['film', mix, '7.1.4', { 'dialogue-level': 5, 'trim-c': -4, 'fold-centre': -6, diffusion: 40 }],
    ['film', mix, 'stereo', {}],
    ['film', mix, 'stereo', { monitor: 'binaural' }],
    ['film', mix, '5.1', { monitor: 'fold-down', 'bass-redirect': true, 'speech-focus': 50 }],
    ['film', mix, 'mono', {}],
    ['film', [mix[0]], '5.1', {}],
    ['film', bed, '5.1.4', { source: '5.1' }],
    ['film', bed, '7.1', { 'source-detect': true }],
    ['film', mix, '7.1', { 'matrix-decode': true }],
    ['natural', mix, '5.1', { 'dialogue-level': 5 }],
    ['classic', mix, '5.1', {}],
    ['spread-dynamic', mix, '5.1.2', {}],
  ])('case %#: %s', (name, input, layout, settings) => {
    const [plain, dialogue, rest] = [{}, { 'speech-solo': true }, { 'speech-mute': true }].map((stem) =>
      Object.values(upmix(input, layout, preset(name, { ...settings, ...stem, latency }))),
    );
    const errors = plain.map((signal, i) => minus(minus(signal, dialogue[i]), rest[i]));
    expect(db(energy(...errors) / energy(...plain))).toBeLessThan(-120);
    for (const stem of [dialogue, rest]) expect(db(energy(...stem) / energy(...plain))).toBeGreaterThan(-15);
  });
});

test("the mute silences the solo, as a speaker's does", () => {
  const speakers = upmix(mix, '5.1', preset('film', { 'speech-solo': true, 'speech-mute': true }));
  expect(peak(...Object.values(speakers))).toBe(0);
});
