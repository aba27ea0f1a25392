import type { AudioFile } from '../input/audio-file.ts';
import type { Mux } from './mux.ts';

export interface EncodeRequest extends Pick<Mux, 'format' | 'codec' | 'sound' | 'frames' | 'title' | 'fingerprint'> {
  readonly file: AudioFile;
  readonly keepsTags: boolean;
  readonly timeReference?: number;
  /** Takes all that the input has and its output doesn't. */
  readonly lost: Set<string>;
  /** Those of a WAV or AIFF file that have no place in this format. */
  readonly droppedChunks: readonly string[];
}

/** Gives a name for a temporary file, which is removed with the output's draft. */
export type TemporaryPath = () => string;
