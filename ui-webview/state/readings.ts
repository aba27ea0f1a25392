// What the meters show, from the frames that the signal chain sends.

import { signal } from '@preact/signals';
import { SPEAKERS } from '../../dsp-ts/layouts.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { Programme } from '../../dsp-ts/meters/programme.ts';
import { trackFaults } from './faults.ts';
import { trackHold } from './hold-trace.ts';
import { trackInput } from './input.ts';
import { keptAfter, Level } from './level.ts';
import { trackSpeech } from './speech-trace.ts';

/** Frames are drawn as they arrive, but no sooner than this after the last drawing. */
const SOONEST_DRAW_MS = 30;
const SILENT_DRAW_MS = 50;
const DRAWS_PER_PICTURE = 2;
const DRAWS_PER_FIGURE = 4;

/** A host that stops calling the plugin sends no silence, so after this long the editor makes its own. */
const PATIENCE_MS = 250;

/** Every meter has fallen after this much silence, and nothing is drawn until there is sound again. */
const SETTLED_SECONDS = 5;

const QUICK_SECONDS = 0.08;
const SLOW_SECONDS = 0.4;
const SCOPE_FRAMES = 4;

/** Below this mean square, a ratio would only show noise. */
export const SILENT_POWER = 1e-10;

export const readings = {
  /** By speaker index, and for L and R after the monitor. */
  levels: SPEAKERS.map(() => new Level()),
  monitorLevels: [new Level(), new Level()],
  /** Two averages of the frames' mean squares, laid out as a frame. */
  quick: new Float64Array(FRAME.peaks),
  slow: new Float64Array(FRAME.peaks),
  /** The newest last. */
  recentFrames: [] as Float32Array[],
  input: new Programme(),
  output: new Programme(),
  /** Since the last restart: the true peaks of the speakers and the monitor, and the limiter's largest share. */
  truePeak: 0,
  monitorTruePeak: 0,
  limiterCut: 0,
};

/**
 * Counters that trigger redraws: for the levels, for the other pictures, and for figures, at a pace that can be read.
 */
export const drawn = { levels: signal(0), pictures: signal(0) };
export const figured = signal(0);

let timer = 0;
let turn = 0;
let lastFrameMs = 0;
let lastDrawMs = -Infinity;
let silentSeconds = SETTLED_SECONDS;

export function takeFrames(frames: Float32Array): void {
  lastFrameMs = performance.now();
  for (let start = 0; start < frames.length; start += FRAME.length) {
    const frame = frames.subarray(start, start + FRAME.length);
    if (!isValid(frame)) continue;
    take(frame);
    trackFaults(frame, silentSeconds === 0);
  }
  if (silentSeconds < SETTLED_SECONDS) drawAfter(lastDrawMs + SOONEST_DRAW_MS - lastFrameMs);
}

function isValid(frame: Float32Array): boolean {
  let sum = 0;
  for (let place = 0; place < frame.length; place++) sum += frame[place];
  return Number.isFinite(sum) && frame[FRAME.seconds] > 0 && frame[FRAME.seconds] < 1;
}

function drawAfter(waitMs: number): void {
  clearTimeout(timer);
  if (waitMs > 0) timer = setTimeout(draw, waitMs);
  else draw();
}

function take(frame: Float32Array): void {
  const seconds = frame[FRAME.seconds];
  const { levels, monitorLevels, recentFrames } = readings;
  for (let speakerIndex = 0; speakerIndex < levels.length; speakerIndex++) {
    levels[speakerIndex].take(frame[FRAME.peaks + speakerIndex], frame[FRAME.powers + speakerIndex], seconds);
  }
  for (let side = 0; side < monitorLevels.length; side++) {
    monitorLevels[side].take(frame[FRAME.monitorPeaks + side], 0, seconds);
  }
  average(readings.quick, frame, keptAfter(seconds, QUICK_SECONDS));
  average(readings.slow, frame, keptAfter(seconds, SLOW_SECONDS));
  readings.input.add(frame[FRAME.inputLoudness], seconds, frame[FRAME.speechPresence]);
  readings.output.add(frame[FRAME.outputLoudness], seconds, frame[FRAME.speechPresence]);
  readings.truePeak = Math.max(readings.truePeak, frame[FRAME.truePeak]);
  readings.monitorTruePeak = Math.max(readings.monitorTruePeak, frame[FRAME.monitorTruePeak]);
  readings.limiterCut = Math.max(readings.limiterCut, frame[FRAME.limiterCut]);
  if (recentFrames.push(frame) > SCOPE_FRAMES) recentFrames.shift();
  let sounds = false;
  for (let place = FRAME.powers; place < FRAME.peaks; place++) sounds ||= frame[place] > SILENT_POWER;
  if (sounds) trackHold(frame);
  trackInput(frame);
  trackSpeech(sounds ? frame[FRAME.speechShare] : 0, seconds);
  silentSeconds = sounds ? 0 : silentSeconds + seconds;
}

function average(means: Float64Array, frame: Float32Array, kept: number): void {
  for (let place = 0; place < means.length; place++) means[place] = kept * means[place] + (1 - kept) * frame[place];
}

function draw(): void {
  lastDrawMs = performance.now();
  const stopped = lastDrawMs - lastFrameMs >= PATIENCE_MS;
  if (stopped) take(new Float32Array(FRAME.length).fill(SILENT_DRAW_MS / 1000, FRAME.seconds, FRAME.seconds + 1));
  const settled = silentSeconds >= SETTLED_SECONDS;
  if (settled) {
    for (const means of [readings.quick, readings.slow]) means.fill(0);
    for (const level of [...readings.levels, ...readings.monitorLevels]) level.take(0, 0, SETTLED_SECONDS);
  } else drawAfter(stopped ? SILENT_DRAW_MS : PATIENCE_MS);
  turn = (turn + 1) % DRAWS_PER_FIGURE;
  drawn.levels.value++;
  if (turn % DRAWS_PER_PICTURE === 0 || settled) drawn.pictures.value++;
  if (turn === 0 || settled) figured.value++;
}

export function clearPeaks(): void {
  for (const level of [...readings.levels, ...readings.monitorLevels]) level.highestDb = level.heldDb = -Infinity;
  drawn.levels.value++;
  figured.value++;
}

export function restartLoudness(): void {
  readings.input = new Programme();
  readings.output = new Programme();
  readings.truePeak = readings.monitorTruePeak = readings.limiterCut = 0;
  figured.value++;
}
