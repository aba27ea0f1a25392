import type { Hints } from '../../dsp-ts/offline/advice.ts';

/** What `upstage preview` writes into the page as it serves it. */
export interface Launch {
  /** If there is one, it is at `FILE_ADDRESS`. */
  readonly fileName?: string;
  /** Left to the page, which knows the audio device, unless the user has chosen. */
  readonly layout?: string;
  readonly monitorChosen: boolean;
  /** Both in the order of the parameter table. */
  readonly values: readonly number[];
  readonly preset: { readonly name: string; readonly values: readonly number[] };
  /** With `--preset auto`: the ids that `--set` named, and what the file says of itself. */
  readonly auto?: { readonly pinned: readonly string[]; readonly hints: Hints };
  readonly presetFolder: string;
  /** The name of each of the user's presets, and its bytes in base64. */
  readonly presetFiles: readonly (readonly [string, string])[];
}

/** Relative to the page. */
export const FILE_ADDRESS = 'file';

/** The element that holds the launch as JSON. */
export const LAUNCH_ID = 'launch';
