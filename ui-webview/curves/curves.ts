// What each method's page plots.

import { HEIGHT_GROUP } from '../../dsp-ts/settings/groups/space.ts';
import type { ParameterId } from '../../dsp-ts/settings/parameters.ts';
import type { Colour } from '../colours.ts';
import { impulseResponses, RATE_HZ, spectrumOf, type Take } from './measure.ts';

export interface Axis {
  readonly min: number;
  readonly max: number;
  readonly logarithmic?: boolean;
  /** The last one carries the unit. */
  readonly marks: readonly number[];
  readonly unit: string;
}

export interface Line {
  readonly name: string;
  readonly colour: Colour;
  readonly points: readonly (readonly [number, number])[];
}

export interface Curves {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  /** The parameters that shape them. The others stay at their defaults, so that they don't hide the method. */
  readonly follows: readonly ParameterId[];
  measure(settings: Take['settings']): Line[];
}

const FRAMES = 8192;
const ROOM_FRAMES = 16384;

const hertzFrom = (min: number): Axis => ({
  min,
  max: 20000,
  logarithmic: true,
  marks: [300, 1000, 3000, 10000],
  unit: 'Hz',
});
const decibels = (min: number, max: number, ...marks: number[]): Axis => ({ min, max, marks, unit: 'dB' });
const line = (name: string, colour: Colour, response: Float32Array): Line => ({
  name,
  colour,
  points: spectrumOf(response),
});

function spikes(response: Float32Array, latencyFrames: number): [number, number][] {
  const points: [number, number][] = [];
  for (const [frame, sample] of response.entries()) {
    const milliseconds = (1000 * (frame - latencyFrames)) / RATE_HZ;
    if (Math.abs(sample) > 1e-3) points.push([milliseconds, 0], [milliseconds, sample], [milliseconds, 0]);
  }
  return points;
}

/** The lowest of the A/B banks' bands starts above this. */
const BELOW_BANKS_HZ = 400;
const WIDE_OPEN = { 'surround-low-cut': 20, 'height-low-cut': 100 };

/** Of the left surround and the left top. */
function ambienceSpectra(settings: Take['settings']): [number, number][][] {
  const [responses] = impulseResponses({ inputs: 2, antiphase: true, layout: '5.1.2', frames: FRAMES, settings });
  return [responses[4], responses[6]].map(spectrumOf);
}

/** Against the same method with its cuts wide open, which takes out the layers' levels and the banks' ripple. */
const TONE: Curves = {
  title: 'Tone',
  x: { ...hertzFrom(30), marks: [100, 1000, 10000] },
  y: decibels(-30, 6, -30, -20, -10, 0),
  follows: ['method', 'surround-low-cut', 'surround-high-cut', 'height-low-cut', 'height-high-cut'],
  measure(settings) {
    const open = ambienceSpectra({ method: settings.method ?? 'natural', ...WIDE_OPEN });
    const lowest = open[0].findIndex(([hz]) => hz >= BELOW_BANKS_HZ);
    const [around, above] = ambienceSpectra(settings).map((points, layer) =>
      points.map(([hz, levelDb], bin) => [hz, levelDb - open[layer][Math.max(bin, lowest)][1]] as const),
    );
    return [
      { name: 'Surrounds', colour: 'ear', points: around },
      { name: 'Heights', colour: 'top', points: above },
    ];
  },
};

/** By the group of parameters that they stand after. */
export const CURVES: Readonly<Record<string, Curves | undefined>> = {
  Space: TONE,
  [HEIGHT_GROUP]: TONE,

  Spread: {
    title: 'Banks at rest',
    x: hertzFrom(200),
    y: decibels(-16, 0, -15, -10, -5, 0),
    follows: ['spread-width', 'spread-depth', 'spread-low', 'spread-high', 'latency'],
    measure(followed) {
      const settings = { ...followed, method: 'spread', 'exact-downmix': false };
      const [[front, , rear]] = impulseResponses({ inputs: 2, layout: 'quad', frames: FRAMES, settings });
      return [line('A, front', 'ear', front), line('B, rear', 'top', rear)];
    },
  },

  'Mono bands': {
    title: 'The band split',
    x: hertzFrom(80),
    y: decibels(-30, 6, -30, -20, -10, 0),
    follows: ['bands-count', 'bands-low', 'bands-high', 'bands-depth'],
    measure(followed) {
      const settings = { ...followed, 'mono-method': 'bands' };
      const [[left, right]] = impulseResponses({ inputs: 1, layout: 'stereo', frames: FRAMES, settings });
      return [line('Left', 'ear', left), line('Right', 'top', right)];
    },
  },

  'Mono room': {
    title: 'Reflections',
    x: { min: -10, max: 300, marks: [0, 100, 200], unit: 'ms' },
    y: { min: -1, max: 1, marks: [-1, 0, 1], unit: '' },
    follows: [
      'room-pattern',
      'room-phi',
      'room-alpha',
      'room-beta',
      'room-time',
      'room-lambda',
      'room-rho',
      'room-swap',
    ],
    measure(followed) {
      const settings = { ...followed, 'mono-method': 'room' };
      const [[left, right], latency] = impulseResponses({ inputs: 1, layout: 'stereo', frames: ROOM_FRAMES, settings });
      return [
        { name: 'Left', colour: 'ear', points: spikes(left, latency) },
        { name: 'Right', colour: 'top', points: spikes(right, latency) },
      ];
    },
  },

  Widener: {
    title: 'From one side',
    x: hertzFrom(80),
    y: decibels(-24, 16, -20, -10, 0, 10),
    follows: ['widen-amount', 'widen-corner', 'widen-mix'],
    measure(settings) {
      const [[own, other]] = impulseResponses({ inputs: 2, layout: 'stereo', frames: FRAMES, settings });
      const side = own.map((sample, i) => sample - other[i]);
      return [line('Own side', 'ear', own), line('Other side', 'top', other), line('L − R', 'accent', side)];
    },
  },
};
