import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SkewDetector } from '../../dsp-ts/faults/skew-detector.ts';
import { MATRIX_GROUP } from '../../dsp-ts/settings/groups/matrix.ts';
import { PARAMETERS, SPEAKER_GROUP } from '../../dsp-ts/settings/parameters.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { GROUP_SETTINGS, settingOf } from '../support/automation.ts';
import { roughness } from '../support/changing.ts';
import { cut, differenceDb, joined, peak, plus, RATE, sine } from '../support/signals.ts';
import { nativeKernels, upmix } from '../support/upmix.ts';

/** Low tones in every part of the image, and a faint high one. Any jump in the output stands out in its second difference. */
const smooth = [1, -1].map((sign) => {
  const [centred, side] = [plus(sine(RATE, 70), sine(RATE, 300)), sine(RATE, 650, 0.25 * sign)];
  return plus(plus(plus(centred, side), sine(RATE, 4100, 0.002)), sine(RATE, 180, 0.2 + 0.05 * sign));
});
/** For the decoder, which remembers for longer. Every tone has whole periods in a second. */
const lasting = smooth.map((side) => joined([side, side, side, side]));
const bed = [...smooth, sine(RATE, 200), sine(RATE, 50), sine(RATE, 600), sine(RATE, 700)];

const OTHERS = { 'dialogue-level': 3, 'lfe-level': 0, 'centre-amount': 80 };
const NEEDS = {
  'lfe-crossover': { 'bass-redirect': true },
  'monitor-layout': { monitor: 'binaural' },
  'monitor-layout-more': { monitor: 'binaural' },
  'classic-law': { 'classic-beta': 0.5 },
  'classic-beta': { 'classic-law': 'free' },
};

/** Goes from one setting to another and back. */
function expectSmooth(input, layout, others, id, first, second) {
  const run = (start, changes) => upmix(input, layout, { ...others, [id]: start }, { changes });
  const [atFirst, atSecond] = [run(first), run(second)];
  const moved = run(first, [
    [8000, id, second],
    [21000, id, first],
  ]);
  expect(differenceDb(Object.values(atFirst), Object.values(atSecond))).toBeGreaterThan(-80);
  // The corners of a ramp are allowed for: they bend the signal by a small share of its peak.
  const allowance = 0.003 * Math.max(1, peak(...Object.values(atSecond)));
  expect(roughness(moved)).toBeLessThan(Math.max(roughness(atFirst), roughness(atSecond)) + allowance);
  expect(differenceDb(cut(Object.values(moved), -3000), cut(Object.values(atFirst), -3000))).toBeLessThan(-80);
}

/** From the lowest value to the highest, or to each other option. */
function movesOf(parameter) {
  const { id, min, max, kind } = parameter;
  // The two ends of an angle sound alike.
  const targets =
    kind === 'number' ? [parameter.unit === 'deg' ? 0.75 * max : max] : Array.from({ length: max }, (_, i) => i + 1);
  const [first, ...rest] = [min, ...targets].map((value) => settingOf(parameter, value));
  return rest
    .map((second) => ({ ...parameter, first, second }))
    .filter(({ second }) => !SAME.includes(`${id}=${second}`));
}

/** For a stereo input and a 9.1.6 output, these are what `auto` means. */
const SAME = ['stereo', '5.0', '5.1', '7.0', '7.1'].map((name) => `source=${name}`);
SAME.push('mono-method=off', 'monitor-layout=9.1.6', 'source-more=3.0', 'source-more=quad');

// A new latency is a new processor, and the plugins' tests cover that. The hold's own tests give it seconds to settle.
// So do those of the repair and the detector, which needs a bed.
const TESTED_ELSEWHERE = ['latency', 'source-detect', 'source-hold', 'repair', 'room-correlation', 'room-hold-time'];
const MOVES = PARAMETERS.filter(({ id }) => !TESTED_ELSEWHERE.includes(id))
  .flatMap(movesOf)
  .filter(({ id, second }) => id !== 'monitor-layout-more' || second === '7.0.6');

describe.each(LATENCIES)('%s', (latency) => {
  // The speakers' controls are all alike, and so are the layouts in a list, so one latency tries them all.
  const moves = MOVES.filter(
    ({ id, group, second }) =>
      latency === 'studio' ||
      (group === SPEAKER_GROUP ? id.endsWith('-c') : id !== 'monitor-layout' || second === '5.1'),
  );

  test.each(moves)('$id jumps to $second and back without a click, and settles where it would have been', (move) => {
    const { id, group, first, second } = move;
    const others = { latency, ...OTHERS, ...GROUP_SETTINGS[group], ...NEEDS[id] };
    expectSmooth(
      group === MATRIX_GROUP ? lasting : smooth,
      id.startsWith('subwoofer') ? '2.1' : '9.1.6',
      others,
      id,
      first,
      second,
    );
  });

  test.each([
    ['source', 'stereo', '5.1'],
    ['source-more', 'auto', 'quad'],
    ['surround-amount', 0, 200],
    ['height-amount', 0, 200],
    ['exact-downmix', true, false],
    ['diffusion', 0, 100],
    ['surround-low-cut', 80, 2000],
    ['surround-delay', 0, 40],
    ['height-low-cut', 100, 4000],
    ['fold-surround', 'off', 0],
    ['fold-height', 0, 'off'],
    ['fold-tops', 'together', 'split'],
    ['spread-dynamics', 'off', 'cuts'],
    ['mono-method', 'off', 'bands'],
  ])('on a bed, %s jumps from %s to %s and back without a click', (id, first, second) => {
    expectSmooth(bed, '9.1.6', { latency }, id, first, second);
  });
});

describe('a stage that is off', () => {
  /** Kernel calls in the last of two seconds. */
  function callsAtTheEnd(layout, settings, changes = []) {
    const count = (seconds) => {
      let calls = 0;
      const counted = Object.entries(nativeKernels).map(([name, kernel]) => [
        name,
        (...args) => kernel(...args) ?? calls++,
      ]);
      const input = [sine(seconds * RATE, 100), sine(seconds * RATE, 150)];
      upmix(input, layout, settings, { changes, kernels: Object.fromEntries(counted) });
      return calls;
    };
    return count(2) - count(1);
  }

  test.each([
    ['method', 'spread', 'natural'],
    ['method', 'classic', 'natural'],
    ['mono-method', 'room', 'off'],
    ['mono-method', 'bands', 'off'],
    ['widen-amount', 100, 0],
    ['repair', 'auto', 'off'],
    ['monitor', 'binaural', 'speakers'],
    ['height-amount', 100, 0],
    ['lfe-level', 0, 'off'],
    ['speech-focus', 100, 0],
    ['ambience-focus', 100, 0],
    ['matrix-decode', true, false],
    ['diffusion', 100, 0],
    ['transients-front', 100, 0],
    ['surround-delay', 20, 0],
  ])('calls no kernel, also after it has been on: %s from %s to %s', (id, on, off) => {
    // When it looks depends on all that it has heard.
    const scout = vi.spyOn(SkewDetector.prototype, 'take').mockReturnValue(0);
    onTestFinished(() => scout.mockRestore());
    const never = callsAtTheEnd('7.1.4', { [id]: off });
    expect(callsAtTheEnd('7.1.4', { [id]: on })).not.toBe(never);
    expect(callsAtTheEnd('7.1.4', { [id]: on }, [[2000, id, off]])).toBe(never);
  });
});
