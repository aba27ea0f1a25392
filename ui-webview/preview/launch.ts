// What `upstage preview` and its page tell each other.

import type { Hints } from '../../dsp-ts/offline/advice.ts';

/** What the command writes into the page as it serves it. */
export interface Launch {
  /** If there is one, it is at `FILE_ADDRESS`. */
  readonly fileName?: string;
  /** Left to the page, which knows the audio device, unless the user has chosen. */
  readonly layout?: string;
  readonly monitorChosen: boolean;
  /** Both in the order of the parameter table. */
  readonly values: readonly number[];
  readonly preset: { readonly name: string; readonly own: boolean; readonly values: readonly number[] };
  /** With `--preset auto`: the ids that `--set` named. */
  readonly auto?: { readonly pinned: readonly string[] };
}

/** The element that holds the launch as JSON. */
export const LAUNCH_ID = 'launch';

/**
 * Relative to the page. A GET gives the launch's file, and a POST with `?name=` the file that it carries. The answer is
 * a line of JSON, the `Description`, and then a float WAV file with the channels of the description's layout.
 */
export const FILE_ADDRESS = 'file';

export interface Description {
  readonly layout: string;
  readonly hints: Hints;
  readonly warnings: readonly string[];
}

/** A POST carries one of the editor's requests about presets, and gets a list of notices. */
export const PRESETS_ADDRESS = 'presets';

/** The answer to either, as a line of JSON, if the command couldn't do what was asked. */
export interface Failure {
  readonly failure: string;
}
