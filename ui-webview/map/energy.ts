// The picture of where the energy is: a glow at each speaker, and for each layer a shape that leans toward its sound.

import { computed } from '@preact/signals';
import { clamp, powerDb } from '../../dsp-ts/blocks/units.ts';
import { SPEAKERS } from '../../dsp-ts/layouts.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { type Colour, tint } from '../colours.ts';
import { centred, type Painter } from '../controls/picture.tsx';
import { drawn, readings } from '../state/readings.ts';
import { layout } from '../state/setup.ts';
import { bearingOf, colourOf, EAR_RADIUS, type Point, pointAt, speakerPoint } from './dome.ts';

const FLOOR_DB = -66;
const FULL_DB = -18;
const BEARINGS = Array.from({ length: 120 }, (_, i) => (2 * Math.PI * i) / 120);
const RAYS = BEARINGS.map((bearing) => pointAt(bearing, 1));

/** How sharply a speaker's lobe points at it, and how much of its power fills the shape in around it. */
const SHARPNESS = 22;
const SKIRT_SHARPNESS = 3;
const SKIRT_SHARE = 0.05;

/** A shape's radius is the power to this exponent: 12 dB less is half as far. */
const RADIUS_EXPONENT = 0.25;

const GLOW_RADIUS = 0.14;

/** A smaller change of a speaker's level moves its lobe by a pixel or two. */
const SEEN_DB = 0.3;

interface Voice {
  readonly speakerIndex: number;
  readonly point: Point;
  readonly lobe: Float64Array;
}

const presence = (power: number): number => clamp((powerDb(power) - FLOOR_DB) / (FULL_DB - FLOOR_DB), 0, 1);

let shownPowers: Float64Array = new Float64Array(SPEAKERS.length);

/** By speaker index. They stay the same array until a change would be seen. */
const powers = computed(() => {
  void drawn.pictures.value;
  const latest = readings.quick.slice(FRAME.powers, FRAME.powers + SPEAKERS.length);
  const shownDb = (power: number): number => Math.max(powerDb(power), FLOOR_DB);
  if (latest.some((power, speakerIndex) => Math.abs(shownDb(power) - shownDb(shownPowers[speakerIndex])) > SEEN_DB))
    shownPowers = latest;
  return shownPowers;
});

/** For each speaker of the layout, where it stands and how much of its power goes to each bearing. */
const voices = computed(() =>
  layout.value.indices.map((speakerIndex): Voice => {
    const point = speakerPoint(layout.value, speakerIndex);
    const lobe = Float64Array.from(BEARINGS, (bearing) => {
      const away = Math.cos(bearing - bearingOf(point)) - 1;
      return Math.exp(SHARPNESS * away) + SKIRT_SHARE * Math.exp(SKIRT_SHARPNESS * away);
    });
    return { speakerIndex, point, lobe };
  }),
);

function powersAround(layer: Colour): Float64Array {
  const around = new Float64Array(BEARINGS.length);
  for (const { speakerIndex, lobe } of voices.value) {
    if (colourOf(speakerIndex) !== layer) continue;
    const power = powers.value[speakerIndex];
    for (let i = 0; i < around.length; i++) around[i] += power * lobe[i];
  }
  return around;
}

function paintShape(pen: CanvasRenderingContext2D, radii: Float64Array, colour: Colour): void {
  const reach = Math.max(...radii);
  if (!(reach > 0.01)) return;
  pen.beginPath();
  for (let i = 0; i < RAYS.length; i++) pen.lineTo(radii[i] * RAYS[i].x, radii[i] * RAYS[i].y);
  pen.closePath();
  const fill = pen.createRadialGradient(0, 0, 0, 0, 0, reach);
  fill.addColorStop(0, tint(colour, 0.04));
  fill.addColorStop(1, tint(colour, 0.55));
  pen.fillStyle = fill;
  pen.fill();
  pen.strokeStyle = tint(colour, 0.9);
  pen.lineWidth = 0.008;
  pen.stroke();
}

function paintShapes(pen: CanvasRenderingContext2D): void {
  const [ear, top] = [powersAround('ear'), powersAround('top')];
  // Both layers share one scale, on which the loudest direction reaches as far as its level allows.
  const loudest = Math.max(...ear, ...top);
  const reach = (EAR_RADIUS - GLOW_RADIUS / 2) * Math.sqrt(presence(loudest));
  const radiiOf = (around: Float64Array): Float64Array =>
    around.map((power) => reach * (power / loudest) ** RADIUS_EXPONENT);
  paintShape(pen, radiiOf(ear), 'ear');
  paintShape(pen, radiiOf(top), 'top');
}

/** A glow at its brightest. To copy it costs far less than to draw a gradient. */
function glowOf(colour: Colour, radius: number): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width: 2 * radius, height: 2 * radius });
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  const glow = pen.createRadialGradient(radius, radius, radius / 2, radius, radius, radius);
  glow.addColorStop(0, tint(colour, 1));
  glow.addColorStop(1, tint(colour, 0));
  pen.fillStyle = glow;
  pen.fillRect(0, 0, 2 * radius, 2 * radius);
  return canvas;
}

export const energyPainter: Painter = (pen) => {
  const drawShapes = centred(paintShapes)(pen);
  const half = pen.canvas.width / 2;
  const radius = Math.max(1, Math.round(GLOW_RADIUS * half));
  const glows: Partial<Record<Colour, HTMLCanvasElement>> = {};
  const edgeOf = (place: number): number => Math.round(half * (1 + place)) - radius;
  return () => {
    drawShapes();
    pen.resetTransform();
    for (const { speakerIndex, point } of voices.value) {
      const colour = colourOf(speakerIndex);
      glows[colour] ??= glowOf(colour, radius);
      pen.globalAlpha = presence(powers.value[speakerIndex]) ** 2;
      pen.drawImage(glows[colour], edgeOf(point.x), edgeOf(point.y));
    }
  };
};
