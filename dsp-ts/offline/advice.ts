// Which preset suits a recording: the choice of `auto`.

import { type Channels, createChannels } from '../blocks/context.ts';
import { sanitise } from '../blocks/sanitise.ts';
import { sum } from '../formulas/formula.ts';
import type { Kernels } from '../kernels/index.ts';
import { type Layout, MONO, STEREO } from '../layouts.ts';
import { PRESETS } from '../settings/presets.ts';
import { applySetting, type Settings } from '../settings/values.ts';
import { CHUNK_FRAMES, type Recording } from './recording.ts';
import { LEAST_TALK_SHARE, LoudnessMeter } from './report/loudness-meter.ts';
import { framesIn } from './span.ts';

export const AUTO_PRESET = 'auto';

/** A long recording is judged by so many excerpts of this length, spread evenly. */
const EXCERPTS = 10;
const EXCERPT_SECONDS = 9;

/** With L − R this far under L + R (−35 dB), two channels are mono. Lossy coding and tape hiss leave less. */
const MONO_SIDE_SHARE = 3e-4;

/** What a file says of itself. */
export interface Hints {
  /** Cover art is no picture. */
  readonly picture?: boolean;
  readonly ltRt?: boolean;
}

export interface Advice {
  readonly preset: string;
  readonly reason: string;
  /** The preset's own, and any that go on top of it. */
  readonly settings: Settings;
}

const energiesOf = sum((left: number, right: number): readonly number[] => [(left + right) ** 2, (left - right) ** 2]);

function advice(preset: string, reason: string, more: Settings = {}): Advice {
  return { preset, reason, settings: { ...PRESETS.find(({ name }) => name === preset)?.parameters, ...more } };
}

/** The values with the advice in force, except for the parameters that the user has set. */
export function following({ settings }: Advice, values: Float64Array, pinned: readonly string[]): Float64Array {
  const advised = values.slice();
  for (const [id, setting] of Object.entries(settings)) if (!pinned.includes(id)) applySetting(advised, id, setting);
  return advised;
}

export class Adviser {
  /** Undefined if it is settled without the speech model. */
  private readonly meter: LoudnessMeter | undefined;
  /** True if the hints are enough. */
  private readonly settled: boolean;
  private readonly sums = createChannels(2, 1);
  private readonly energies = [0, 0];

  /** `talkShare` is that of the whole recording's time, if it has been measured. */
  constructor(
    private readonly kernels: Kernels,
    private readonly recording: Pick<Recording, 'sampleRateHz' | 'frames'>,
    private readonly layout: Layout,
    private readonly hints: Hints,
    talkShare = Infinity,
  ) {
    const excerptsShare = Math.min(1, (EXCERPTS * EXCERPT_SECONDS * recording.sampleRateHz) / recording.frames);
    // The excerpts would have less than half the talk that they need, even if they had it all.
    const lacksTalk = talkShare / excerptsShare < LEAST_TALK_SHARE / 2;
    this.settled = !!hints.picture && !hints.ltRt;
    this.meter =
      this.settled || lacksTalk ? undefined : new LoudnessMeter(kernels, recording.sampleRateHz, layout, true);
  }

  /** For a recording that no other pass reads. */
  static on(kernels: Kernels, recording: Recording, layout: Layout, hints: Hints, talkShare?: number): Advice {
    const adviser = new Adviser(kernels, recording, layout, hints, talkShare);
    const chunk = createChannels(recording.channels, CHUNK_FRAMES);
    for (let start = 0; start < recording.frames; start += CHUNK_FRAMES) {
      if (!adviser.needs(start)) continue;
      recording.read(chunk, start);
      adviser.take(chunk, start);
    }
    return adviser.finish();
  }

  /** True for a chunk that lies in an excerpt. */
  needs(start: number): boolean {
    const spacing = this.recording.frames / EXCERPTS;
    const fromMiddle = Math.abs((start % spacing) - spacing / 2);
    return !this.settled && 2 * fromMiddle <= EXCERPT_SECONDS * this.recording.sampleRateHz;
  }

  /** It passes over a chunk that it doesn't need. */
  take(whole: Channels, start: number): void {
    if (!this.needs(start)) return;
    const chunk = framesIn(whole, start, { start: 0, end: this.recording.frames });
    sanitise(this.kernels, chunk);
    this.meter?.take(chunk);
    if (this.layout !== STEREO) return;
    energiesOf.run(this.kernels, this.sums, chunk[0], chunk[1]);
    for (const [i, cell] of this.sums.entries()) this.energies[i] += cell[0];
  }

  finish(): Advice {
    const { meter, layout, hints, energies } = this;
    meter?.finish();
    const talk = meter?.isTalk ?? false;
    if (hints.ltRt) {
      const flagged = 'it is flagged as Lt/Rt';
      if (talk) return advice('matrix', `${flagged}, and has talk, so speech-focus is on`, { 'speech-focus': 100 });
      return advice('matrix', flagged);
    }
    if (hints.picture) return advice('film', 'it has a picture');
    if (talk) return advice('film', 'it is talk');
    const mono = layout === MONO || energies[1] < MONO_SIDE_SHARE * energies[0];
    if (mono)
      return advice('music', 'it has no picture or talk, and is mono, so it gains width', { 'mono-method': 'bands' });
    return advice('music', 'it has no picture or talk');
  }
}
