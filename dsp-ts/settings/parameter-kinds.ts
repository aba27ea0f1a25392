/** What a parameter may need in order to act, as the manual words it. needs.ts has a rule for each. */
export type Need =
  | 'stereo in'
  | 'stereo or mono in'
  | 'two inputs'
  | 'a surround input'
  | 'detection'
  | 'a stereo upmix'
  | 'any upmix'
  | 'a stereo pair'
  | 'C'
  | 'a playing C'
  | 'steering'
  | 'steering or dialogue level'
  | 'steering or speech focus'
  | 'surrounds'
  | 'tops'
  | 'playing surrounds'
  | 'playing tops'
  | 'surrounds or tops'
  | 'front or rear pairs'
  | 'added pairs'
  | 'steered ambience'
  | 'an LFE'
  | 'a playing LFE'
  | '2.1'
  | 'subwoofer'
  | 'classic'
  | 'classic with L and R'
  | 'the free law'
  | 'bands'
  | 'room'
  | 'all-pass or phase'
  | 'hold'
  | 'widening'
  | 'spread or a bed'
  | 'spread or derived tops'
  | "spread's C"
  | 'dynamics'
  | 'spread'
  | 'object'
  | 'object and surrounds'
  | 'object and tops'
  | 'Lt/Rt'
  | 'two outputs'
  | 'free outputs'
  | 'four free outputs'
  | 'one of those'
  | 'a folded C'
  | 'folded surrounds'
  | 'folded tops'
  | 'tops folded together'
  | 'limiter'
  | 'that speaker';

export interface Described {
  /** Frozen: presets, saved state and, through a hash, host automation refer to it. */
  readonly id: string;
  readonly name: string;
  readonly group: string;
  readonly description: string;
  /** Without this, it changes no sample. */
  readonly needs?: Need;
  /** How long a change takes. It never takes less than one internal block. */
  readonly smoothingMs: number;
}

export interface NumberParameter extends Described {
  readonly kind: 'number';
  readonly unit: 'dB' | '%' | 'Hz' | 'ms' | 'deg' | 'oct' | '';
  readonly min: number;
  readonly max: number;
  readonly default: number;
  readonly decimals: number;
  readonly taper: 'linear' | 'logarithmic';
  /** The minimum means silence, and reads "off". */
  readonly offAtMinimum: boolean;
}

/** Its value is an index into `options`. A switch is stored as a boolean, a choice as the option's name. */
export interface SteppedParameter extends Described {
  readonly kind: 'switch' | 'choice';
  readonly options: readonly string[];
  /** Of a choice between numbers. */
  readonly unit?: 'dB';
  readonly min: 0;
  readonly max: number;
  readonly default: number;
}

export type Parameter = NumberParameter | SteppedParameter;

const CONTINUOUS = { kind: 'number', taper: 'linear', offAtMinimum: false, smoothingMs: 20 } as const;

export const PERCENT = { ...CONTINUOUS, unit: '%', decimals: 0 } as const;
export const DECIBELS = { ...CONTINUOUS, unit: 'dB', decimals: 1, default: 0 } as const;
export const HERTZ = { ...CONTINUOUS, unit: 'Hz', decimals: 0, taper: 'logarithmic', smoothingMs: 60 } as const;
export const MILLISECONDS = { ...CONTINUOUS, unit: 'ms', decimals: 1 } as const;
export const DEGREES = { ...CONTINUOUS, unit: 'deg', decimals: 0 } as const;
export const FACTOR = { ...CONTINUOUS, unit: '', decimals: 2 } as const;
export const SWITCH = { kind: 'switch', options: ['off', 'on'], min: 0, max: 1, default: 0, smoothingMs: 20 } as const;

/** The first option is the default. The stage that reads a choice sees to its fades. */
export function choice(...options: string[]): Omit<SteppedParameter, 'id' | 'name' | 'group' | 'description'> {
  return { kind: 'choice', options, min: 0, max: options.length - 1, default: 0, smoothingMs: 0 };
}
