// The stereo image: mid runs upward and side across, so that L leans to the left.

import { FRAME, SCOPE_POINTS } from '../../dsp-ts/meters/frame.ts';
import { tint } from '../colours.ts';
import { drawn, readings, SILENT_POWER } from '../state/readings.ts';

export const SCOPE_RADIUS = 0.88;

/** The trace follows the level, so that quiet and loud sound both fill the circle: this many RMS reach its edge. */
const CREST = 2.8;

const DOT_SIZE = 0.016;

const across = (left: number, right: number): number => Math.SQRT1_2 * (right - left);
const down = (left: number, right: number): number => -Math.SQRT1_2 * (left + right);

/** L² + R². */
function pairPower(means: ArrayLike<number>): number {
  return means[FRAME.pairPowers] + means[FRAME.pairPowers + 1];
}

/** Undefined in silence, and 0 while only one side sounds. */
export function correlation(): number | undefined {
  const [left, right, cross] = readings.slow.subarray(FRAME.pairPowers);
  if (pairPower(readings.slow) < SILENT_POWER) return undefined;
  return left * right > 0 ? cross / Math.sqrt(left * right) : 0;
}

/** The tracked direction on the screen, as a unit vector that points upward. Undefined in silence. */
function direction(): readonly [x: number, y: number] | undefined {
  const frame = readings.recentFrames[readings.recentFrames.length - 1];
  if (!frame || pairPower(frame) < SILENT_POWER) return undefined;
  const [left, right] = frame.subarray(FRAME.direction);
  const sign = down(left, right) > 0 ? -1 : 1;
  return [sign * across(left, right), sign * down(left, right)];
}

/** In whole pixels, because so many dots with soft edges are slow to draw. */
function paintTrace(pen: CanvasRenderingContext2D, frame: Float32Array, gain: number, opacity: number): void {
  const half = pen.canvas.width / 2;
  const dot = Math.max(1, Math.round(DOT_SIZE * half));
  const edgeOf = (place: number): number => Math.round(half * (1 + place) - dot / 2);
  pen.save();
  pen.resetTransform();
  pen.fillStyle = tint('ear', opacity);
  for (let i = 0; i < SCOPE_POINTS; i++) {
    const left = frame[FRAME.scopeLeft + i];
    const right = frame[FRAME.scopeRight + i];
    const scale = Math.min(gain, SCOPE_RADIUS / Math.sqrt(left * left + right * right));
    pen.fillRect(edgeOf(scale * across(left, right)), edgeOf(scale * down(left, right)), dot, dot);
  }
  pen.restore();
}

export function paintGoniometer(pen: CanvasRenderingContext2D): void {
  void drawn.pictures.value;
  const vector = direction();
  if (!vector) return;
  const { recentFrames, slow, quick } = readings;
  const gain = SCOPE_RADIUS / (CREST * Math.sqrt(Math.max(pairPower(slow), pairPower(quick))));
  for (const [i, frame] of recentFrames.entries()) paintTrace(pen, frame, gain, (0.9 * (i + 1)) / recentFrames.length);
  const [x, y] = vector.map((part) => SCOPE_RADIUS * part);
  pen.strokeStyle = pen.fillStyle = tint('accent', 0.95);
  pen.lineWidth = 0.014;
  pen.beginPath();
  pen.moveTo(0, 0);
  pen.lineTo(x, y);
  pen.stroke();
  pen.beginPath();
  pen.arc(x, y, 0.035, 0, 2 * Math.PI);
  pen.fill();
}
