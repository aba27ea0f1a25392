// Catches a stage that changes something behind a tape's back, or remembers something past a reset.

import { describe, expect, test } from 'vitest';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { Processor } from '../../dsp-ts/processor.ts';
import { PARAMETERS, SPEAKER_GROUP } from '../../dsp-ts/settings/parameters.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { valuesOf } from '../../dsp-ts/settings/state.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { GROUP_SETTINGS, settingOf } from '../support/automation.ts';
import { differenceDb, joined, noise, plus } from '../support/signals.ts';
import { withTapes } from '../support/tapes.ts';
import { nativeKernels } from '../support/upmix.ts';

/** Low, for speed. A stretch outlasts every fade and ring-out. */
const RATE = 12000;
const STRETCH_FRAMES = 6144;

/** In a low latency, where each block's passes end, as shares of it. The first to be cut starts from a tape. */
const CUTS = [[1], [1], [1], [1], [0.25, 0.5, 0.75, 1], [0.1, 1], [0.4, 0.95, 1]];

const INPUT = Array.from({ length: 6 }, (_, i) => plus(noise(STRETCH_FRAMES, i + 1), noise(STRETCH_FRAMES, 9)));

/** Numbers take this many blocks to reach their settings, as under a host's automation. */
const GLIDE_BLOCKS = 9;

/** Plays a stretch with these settings, and gives the outputs, and then the meters' frames. */
function play(processor, settings, glideBlocks = 1) {
  const { blockFrames, inputs, outputs, meterFrame } = processor;
  const played = outputs.map(() => new Float32Array(STRETCH_FRAMES));
  const frames = [];
  const { parameters } = processor;
  const goals = valuesOf(settings);
  for (let start = 0; start < STRETCH_FRAMES; start += blockFrames) {
    const blocksLeft = glideBlocks - start / blockFrames;
    for (const [i, { kind }] of blocksLeft > 0 ? PARAMETERS.entries() : []) {
      parameters[i] =
        kind === 'number' && blocksLeft > 1 ? parameters[i] + (goals[i] - parameters[i]) / blocksLeft : goals[i];
    }
    let from = 0;
    for (const share of CUTS[processor.wholeBlocks ? 0 : (start / blockFrames) % CUTS.length]) {
      const to = Math.round(share * blockFrames);
      for (const [i, input] of inputs.entries()) input.set(INPUT[i].subarray(start + from, start + to), from);
      processor.process(blocksLeft > 0, to);
      for (const [i, output] of outputs.entries()) played[i].set(output.subarray(from, to), start + from);
      if (meterFrame[0] > 0) frames.push(meterFrame.slice());
      from = to;
    }
  }
  return [...played, joined(frames)];
}

function otherValues({ kind, min, max, options, default: usual }) {
  const values = kind === 'number' ? [usual === max ? min : (usual + max) / 2] : [...options.keys()];
  return values.filter((value) => value !== usual);
}

const MOVES = PARAMETERS.filter(({ id, group }) => id !== 'latency' && (group !== SPEAKER_GROUP || id.endsWith('-c')))
  .flatMap((parameter) => otherValues(parameter).map((value) => [parameter, settingOf(parameter, value)]))
  .map(([{ id, group, kind }, value]) => ({
    latencies: kind === 'number' ? ['studio'] : ['studio', 'live'],
    name: `${id}=${value}`,
    before: { ...GROUP_SETTINGS[group] },
    after: { ...GROUP_SETTINGS[group], [id]: value },
    inputs: id.startsWith('source') ? 6 : 2,
  }));

const MAIN_CONTROLS = {
  'centre-amount': 0,
  'centre-width': 60,
  'surround-amount': 170,
  'height-amount': 0,
  'front-rear-balance': 50,
  'lfe-crossover': 150,
  'output-gain': -9,
};

/** The other controls that mixers ride. */
const RIDDEN = {
  'ambience-focus': 40,
  'dialogue-level': 6,
  'speech-focus': 30,
  'lfe-level': -3,
  diffusion: 40,
  'trim-c': -6,
  'trim-ls': 3,
};
const RIDDEN_FROM = { 'ambience-focus': 90, 'speech-focus': 90, 'lfe-level': -9, diffusion: 80 };
const RIDDEN_OFF = { ...RIDDEN, 'ambience-focus': 0, 'speech-focus': 0, 'lfe-level': 'off', diffusion: 0 };

const SPACE_FROM = {
  'centre-low-cut': 300,
  'transients-front': 90,
  'surround-low-cut': 400,
  'surround-high-cut': 2000,
  'surround-delay': 30,
  'height-low-cut': 1500,
  'height-high-cut': 3000,
  'height-delay': 5,
};
const SPACE = {
  'centre-low-cut': 100,
  'transients-front': 40,
  'surround-low-cut': 40,
  'surround-high-cut': 5000,
  'surround-delay': 10,
  'height-low-cut': 200,
  'height-high-cut': 4000,
  'height-delay': 25,
};

const CASES = [
  ...[
    ['natural with speech', { 'speech-focus': 50, 'dialogue-level': 3 }, 2],
    ['spread', { method: 'spread', 'exact-downmix': false }, 2],
    ['the decoder', { 'matrix-decode': true, 'matrix-shift': true }, 2],
    ['a bed', {}, 6],
    ["a bed's ambience", { 'ambience-focus': 70 }, 6],
  ].flatMap(([name, parameters, inputs]) =>
    [SPACE, {}].map((ridden, end) => ({
      name: `${name}, with its space ridden${end ? ' to the defaults' : ''}`,
      before: { ...parameters, ...SPACE_FROM },
      after: { ...parameters, ...ridden },
      inputs,
    })),
  ),
  ...MOVES,
  ...[
    {},
    { 'speech-solo': true },
    { 'speech-mute': true },
    { 'mute-c': true },
    ...PRESETS.map(({ parameters }) => parameters),
  ].flatMap((parameters, i) =>
    [RIDDEN, RIDDEN_OFF].map((ridden, end) => ({
      name: `setting ${i}, with its levels ridden${end ? ' to nothing' : ''}`,
      before: { ...parameters, ...RIDDEN_FROM },
      after: { ...parameters, ...ridden },
      inputs: 2,
      latencies: i < 3 ? LATENCIES : ['studio'],
    })),
  ),
  ...[
    ...PRESETS,
    { name: 'diffused', parameters: { diffusion: 70, 'fold-centre': 0, 'fold-tops': 'split' } },
    { name: 'all paths', parameters: { 'exact-downmix': false, 'dialogue-level': 3, 'bass-redirect': true } },
  ].map(({ name, parameters }) => ({
    name: `${name}, automated`,
    before: parameters,
    after: { ...parameters, ...MAIN_CONTROLS },
    inputs: 2,
  })),
  ...PRESETS.flatMap(({ name, parameters }) =>
    [1, 2, 6].map((inputs) => ({ name: `${name} from ${inputs}, metered`, after: parameters, inputs, metered: true })),
  ),
];

describe.each(LATENCIES)('%s', (latency) => {
  const create = (inputs, { kernels, tapes } = { kernels: nativeKernels }) =>
    new Processor(RATE, findLayout('5.1.2'), inputs, kernels, latency, tapes);

  const cases = CASES.filter(({ latencies = LATENCIES }) => latencies.includes(latency));

  test.each(cases)('$name is the same from tapes, and after a reset', ({ before = {}, after, inputs, metered }) => {
    const [plain, taped] = [create(inputs), create(inputs, withTapes(nativeKernels))];
    const there = (processor) => {
      processor.setMetering(metered === true);
      return [...play(processor, before), ...play(processor, after, GLIDE_BLOCKS)];
    };
    const expected = there(plain);
    expect(differenceDb(there(taped), expected), 'from tapes').toBe(-200);
    expect(differenceDb(play(taped, before), play(plain, before)), 'from tapes, on the way back').toBe(-200);
    taped.reset();
    expect(differenceDb(there(taped), expected), 'after a reset').toBe(-200);
  });

  test('a new programme is the same from tapes, and needs no new ones', () => {
    const host = withTapes(nativeKernels);
    const [plain, taped] = [create(2), create(2, host)];
    for (const processor of [plain, taped]) play(processor, { repair: 'auto' });
    const before = host.counts.script;
    for (const processor of [plain, taped]) processor.startProgramme();
    expect(differenceDb(play(taped, { repair: 'auto' }), play(plain, { repair: 'auto' }))).toBe(-200);
    expect(host.counts.script).toBe(before);
  });

  test('while nothing moves, the default chain plays from tapes alone', () => {
    const host = withTapes(nativeKernels);
    const processor = create(2, host);
    play(processor, {});
    const before = { ...host.counts };
    play(processor, {});
    expect(host.counts.script).toBe(before.script);
    expect(host.counts.tape).toBeGreaterThan(before.tape);
  });

  test('once it has found no skew, few of its kernel calls come from the script', () => {
    const host = withTapes(nativeKernels);
    const processor = create(2, host);
    for (let i = 0; i < 3; i++) play(processor, {});
    const before = { ...host.counts };
    for (let i = 0; i < 4; i++) play(processor, {});
    expect(host.counts.untaped - before.untaped).toBeLessThan(0.05 * (host.counts.tape - before.tape));
  });

  test.each([
    ['the main controls', {}, MAIN_CONTROLS],
    ['levels', RIDDEN_FROM, RIDDEN],
    ['the space', SPACE_FROM, { ...SPACE, 'surround-low-cut': 200, 'height-low-cut': 800 }],
  ])('it does so under automation of %s too, once they are under way', (_, before, after) => {
    const scriptCalls = (glideBlocks) => {
      const host = withTapes(nativeKernels);
      const processor = create(2, host);
      play(processor, before);
      play(processor, after, glideBlocks);
      play(processor, after);
      return host.counts.script;
    };
    expect(scriptCalls(6 + CUTS.length)).toBe(scriptCalls(6));
  });
});
