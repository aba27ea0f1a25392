import { describe, expect, test } from 'vitest';
import { LAYOUTS } from '../../dsp-ts/layouts.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { music, readingVoice, SCORED_TRACKS, trackPath } from '../quality/material.ts';
import { clearanceDb, decoded, fiveSources, nullDb, separations } from '../quality/matrix.ts';
import { mean, separationDb } from '../quality/measures.ts';
import { ENCODERS, encodedByFfmpeg, encodedWithShift, FIVE } from '../support/lt-rt.ts';
import { byName, cut, db, differenceDb, energy, except, levelDb, noise, plus, RATE } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const FRAMES = 3 * RATE;

/** A cut's click would reach past the ends once it is shifted. */
const eased = (signal, frames = FRAMES) =>
  signal.slice(0, frames).map((sample, i) => sample * Math.min(1, i / 4800, (frames - 1 - i) / 4800));

const [first, second, third, fourth] = SCORED_TRACKS.slice(0, 4).map((track) => music(trackPath(track))[0]);
const voice = readingVoice();
const sources = fiveSources(
  [first, second, voice, third, fourth].map((signal) => eased(signal)),
  FRAMES,
);
const noises = byName(
  FIVE,
  FIVE.map((_, i) => eased(noise(RATE / 2, i + 1), RATE / 2)),
);

describe.each(ENCODERS)('Lt/Rt from $maker', ({ encode, shift }) => {
  const mix = encode(sources);
  const lone = FIVE.map((name) => [name, encode({ [name]: eased(sources[name], RATE) })]);

  describe.each(LATENCIES)('in %s', (latency) => {
    test.each(lone)(
      'a lone source in %s is 30 dB clear, at its own level, whatever `matrix-shift` is',
      (name, pair) => {
        for (const setting of [false, true]) {
          const speakers = decoded(pair, { latency, 'matrix-shift': setting }, '5.1');
          expect(clearanceDb(speakers, name)).toBeGreaterThan(30);
          expect(Math.abs(levelDb(speakers[name], eased(sources[name], RATE)))).toBeLessThan(0.3);
        }
      },
    );

    test('the one-surround form gives its fronts, and the surround from both speakers alike', () => {
      const settings = { latency, 'matrix-form': 'one-surround', 'matrix-shift': shift };
      const sound = eased(first, RATE);
      for (const names of [['L'], ['R'], ['C'], ['Ls', 'Rs']]) {
        const speakers = decoded(encode(byName(names, [sound, sound]), 'one-surround'), settings);
        expect(clearanceDb(speakers, ...names)).toBeGreaterThan(30);
        for (const name of names) expect(Math.abs(levelDb(speakers[name], sound)), name).toBeLessThan(0.3);
      }
    });

    test.each(['two-surround', 'one-surround'])('re-encoding a %s mix returns the input', (form) => {
      const pair = encode(noises, form);
      const speakers = decoded(pair, { latency, 'matrix-form': form, 'matrix-shift': shift });
      const turned = shift && latency === 'studio';
      expect(nullDb(encode(speakers, form, turned), pair)).toBeLessThan(turned ? -30 : -120);
    });
  });

  test('of five real sources, each is cleaner than from the passive decoder, and in studio than from `surround`', () => {
    const { passive, surround, ...ours } = separations(sources, mix, shift, LATENCIES);
    for (const [i, name] of FIVE.entries()) {
      expect(ours.studio[i], name).toBeGreaterThan(Math.max(passive[i], surround[i]));
      expect(ours.live[i], name).toBeGreaterThan(passive[i]);
    }
    expect(mean(ours.zero)).toBeGreaterThan(mean(passive));
  });

  test.each(['Ls', 'Rs'])('a lone %s comes back as the same wave', (name) => {
    const speakers = decoded(encode({ [name]: sources[name] }), { 'matrix-shift': shift });
    expect(nullDb([speakers[name]], [sources[name]])).toBeLessThan(-30);
  });

  describe.each(LATENCIES)('a pan around the room, in %s', (latency) => {
    // Without a shift, L and Ls cancel in Lt, and a pan between them is the same as one across the front.
    const way = ['L', 'C', 'R', 'Rs', 'Ls', ...(shift ? ['L'] : [])];
    const [legFrames, stepFrames] = [RATE, RATE / 20];
    const sound = noise((way.length - 1) * legFrames);
    const gainOf = (name, frame) =>
      way.reduce((sum, stop, i) => {
        const distance = Math.abs(frame / legFrames - i);
        return sum + (stop === name && distance < 1 ? Math.cos((distance * Math.PI) / 2) : 0);
      }, 0);
    const panned = byName(
      FIVE,
      FIVE.map((name) => sound.map((sample, frame) => sample * gainOf(name, frame))),
    );

    test('keeps each speaker at its gain, and the whole at its level', () => {
      const speakers = decoded(encode(panned), { latency, 'matrix-shift': shift });
      for (let start = stepFrames; start < sound.length - stepFrames; start += stepFrames) {
        const [whole, ...heard] = cut([sound, ...Object.values(speakers)], start, start + stepFrames);
        for (const [i, name] of FIVE.entries()) {
          const gain = Math.sqrt(energy(heard[i]) / energy(whole));
          expect(Math.abs(gain - gainOf(name, start + stepFrames / 2)), `${name} at ${start}`).toBeLessThan(0.2);
        }
        expect(Math.abs(db(energy(...heard) / energy(whole))), `at ${start}`).toBeLessThan(1.5);
      }
    });
  });
});

const mix = encodedByFfmpeg(noises);
const LONE = ['R', 'C', 'Ls'].map((name) => [name, encodedWithShift({ [name]: noises.L })]);
const inFive = energy(...Object.values(decoded(mix)));

/** Between them, they have every kind of speaker, and lack each. */
const IN_EVERY_LATENCY = ['stereo', '3.0', 'quad', '9.1.6'];

describe.each(LAYOUTS.filter(({ name }) => name !== 'mono'))('to $name', ({ name: layout, speakers: names }) => {
  const latencies = IN_EVERY_LATENCY.includes(layout) ? LATENCIES : ['studio'];

  test.each(latencies)('in %s every speaker plays, and the monitor returns the input', (latency) => {
    const speakers = decoded(mix, { latency }, layout);
    for (const signal of except(speakers, 'LFE')) expect(db(energy(signal) / inFive)).toBeGreaterThan(-35);
    expect(db(energy(...Object.values(speakers)) / inFive)).toBeGreaterThan(-1.5);
    const { L, R, ...others } = decoded(mix, { latency, monitor: 'fold-down' }, layout);
    expect(nullDb([L, R], mix)).toBeLessThan(-120);
    expect(energy(...Object.values(others))).toBe(0);
  });

  test('a lone source stays in its own speaker', () => {
    for (const [name, pair] of LONE.filter(([one]) => names.includes(one))) {
      expect(clearanceDb(decoded(pair, {}, layout), name), name).toBeGreaterThan(30);
    }
  });
});

test.each(LATENCIES)("in %s, the editor's check re-encodes, and sees a muted surround", (latency) => {
  const checkedDb = (settings) => {
    const frames = [];
    decoded(encodedByFfmpeg(sources), { latency, ...settings }, '7.1.4', { meterFrames: frames });
    const [error, source] = [FRAME.foldDownError, FRAME.sourcePower].map((at) =>
      mean(frames.map((frame) => frame[at])),
    );
    return db(error / source);
  };
  expect(checkedDb({ 'fold-centre': '-6', 'surround-amount': 60, 'centre-amount': 50 })).toBeLessThan(-120);
  expect(checkedDb({ 'matrix-shift': true })).toBeLessThan(latency === 'studio' ? -30 : -120);
  expect(checkedDb({ 'mute-ls': true })).toBeGreaterThan(-20);
});

test('`surround-amount` leaves the rest in L and R, or without `exact-downmix` is a plain level', () => {
  const pair = encodedByFfmpeg({ Ls: noises.Ls });
  const [exact, plain] = [true, false].map((on) => decoded(pair, { 'surround-amount': 50, 'exact-downmix': on }));
  for (const { Ls } of [exact, plain]) expect(levelDb(Ls, noises.Ls)).toBeCloseTo(-6, 1);
  expect(nullDb(encodedByFfmpeg(exact), pair)).toBeLessThan(-120);
  expect(clearanceDb(plain, 'Ls')).toBeGreaterThan(30);
});

test('`dialogue-level` raises C alone', () => {
  const pair = encodedByFfmpeg({ C: sources.C, Ls: sources.Ls });
  const [usual, raised] = [0, 6].map((level) => decoded(pair, { 'dialogue-level': level }));
  expect(levelDb(raised.C, usual.C)).toBeGreaterThan(4);
  expect(differenceDb(except(raised, 'C'), except(usual, 'C'))).toBeLessThan(-120);
});

describe.each(LATENCIES)('with `speech-focus`, in %s', (latency) => {
  const focused = (pair) => decoded(pair, { latency, 'speech-focus': 100 });

  test('C keeps the voice and gives centred music to L and R, and re-encoding returns the input', () => {
    const pair = encodedByFfmpeg({ C: plus(sources.C, sources.L), Rs: sources.Rs });
    const [speakers, plain] = [focused(pair), decoded(pair, { latency })];
    // With no latency, the model is too late to make a voice cleaner.
    const gainDb = separationDb(speakers.C, sources.C) - separationDb(plain.C, sources.C);
    expect(gainDb).toBeGreaterThan(latency === 'zero' ? -0.5 : 1);
    expect(energy(speakers.L)).toBeGreaterThan(energy(plain.L));
    expect(separationDb(speakers.Rs, sources.Rs)).toBeGreaterThan(separationDb(plain.Rs, sources.Rs) - 0.5);
    expect(nullDb(encodedByFfmpeg(speakers), pair)).toBeLessThan(-120);
  });

  test.each(FIVE)('a voice in %s stays there', (name) => {
    const speakers = focused(encodedByFfmpeg({ [name]: sources.C }));
    const settled = byName(FIVE, cut(Object.values(speakers), RATE));
    expect(clearanceDb(settled, name)).toBeGreaterThan(30);
  });
});

describe('encoding a bed', () => {
  const encoded = (bed, layout, settings) => {
    const { L, R, ...others } = upmix(bed, layout, { source: '5.0', 'matrix-encode': true, ...settings });
    expect(energy(...Object.values(others))).toBe(0);
    return [L, R];
  };

  test.each(['two-surround', 'one-surround'])('gives the %s form as FFmpeg does, on any bus', (form) => {
    const expected = encodedByFfmpeg(noises, form);
    for (const latency of LATENCIES) {
      for (const layout of ['5.0', '7.1.4']) {
        const pair = encoded(Object.values(noises), layout, { latency, 'matrix-form': form });
        expect(nullDb(pair, expected)).toBeLessThan(-120);
      }
    }
  });

  test.each(['two-surround', 'one-surround'])('gives the %s form with a true shift', (form) => {
    const pair = encoded(Object.values(sources), '5.0', { 'matrix-form': form, 'matrix-shift': true });
    expect(nullDb(pair, encodedWithShift(sources, form))).toBeLessThan(-30);
  });
});
