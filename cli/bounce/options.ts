// What a user asks of a bounce.

import type { Layout } from '../../dsp-ts/layouts.ts';
import type { Spec } from '../../dsp-ts/offline/specs/spec.ts';
import type { CodecName } from '../formats/containers/codecs.ts';
import type { Reading } from '../formats/input/audio-file.ts';
import { ENCODINGS, type EncodingName } from '../formats/wav/samples.ts';
import type { Declared } from '../speakers/file-layout.ts';
import type { ChannelOrder } from '../speakers/order.ts';

export const ADM_PROFILES = ['itu', 'dolby'] as const;

export interface MasterOptions {
  /** In LUFS, or that of the input. */
  readonly loudness?: number | 'input';
  /** For the true peak. */
  readonly ceilingDb?: number;
  readonly spec?: Spec;
  /** Without it, the format's usual one. */
  readonly bitDepth?: EncodingName;
  readonly allowClipping?: boolean;
  /** The headphone version gets headroom in floats too, since it is for playing as it is. */
  readonly headphones?: boolean;
  readonly loop?: boolean;
  /** True if the report is only printed. It then has the dialogue's share only for a spec that depends on it. */
  readonly printed?: boolean;
}

export interface BounceOptions extends MasterOptions, Declared, Pick<Reading, 'tracks' | 'timeline'> {
  readonly layout: Layout;
  readonly settings: Float64Array;
  /** As the user gave them: the preset's name, the ids on top of it, and `limiter` before the bounce took it over. */
  readonly given?: { readonly preset: string; readonly ids: readonly string[]; readonly limiter: number };
  /** With `--preset auto`: the ids that the user has set, which the chosen preset leaves alone. */
  readonly auto?: readonly string[];
  /** Without it, the input's. */
  readonly sampleRateHz?: number;
  readonly tail?: boolean;
  readonly stems?: boolean;
  /** FROM-TO, as it was typed: the span that is measured, and gets the gain. */
  readonly programme?: string;
  /** False leaves the input's metadata behind. */
  readonly metadata?: boolean;
  readonly codec?: CodecName;
  readonly order?: ChannelOrder;
  readonly split?: boolean;
  readonly adm?: boolean;
  readonly admProfile?: (typeof ADM_PROFILES)[number];
  readonly force?: boolean;
}

/** Where one input goes. */
export interface Destination {
  readonly output: string;
  /** Tells a later run how this output was made. */
  readonly fingerprint?: string;
}

export type OutputOptions = BounceOptions & Destination;

export const hasLoudnessGoal = ({ loudness, spec }: MasterOptions): boolean => (loudness ?? spec) !== undefined;

export const needsHeadroom = ({ bitDepth = '32f', allowClipping, headphones }: MasterOptions): boolean =>
  (!ENCODINGS[bitDepth].float || !!headphones) && !allowClipping;

/** True if a gain depends on the whole upmix, so that none of it can be written until all of it is rendered. */
export const needsWholeUpmix = (options: MasterOptions): boolean =>
  hasLoudnessGoal(options) || needsHeadroom(options) || (!!options.loop && options.ceilingDb !== undefined);
