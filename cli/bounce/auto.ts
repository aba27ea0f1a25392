// What `--preset auto` settles while the input is opened: the track, and whether there is anything to upmix.

import { writtenLayout } from '../../dsp-ts/offline/plan/plan.ts';
import { excerptsOf, isRealBed } from '../../dsp-ts/offline/real-bed.ts';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import type { Reading } from '../formats/input/audio-file.ts';
import { mainTrack, realMixBeside } from '../formats/input/ffmpeg/main-track.ts';
import { trackText } from '../formats/input/ffmpeg/tracks.ts';
import type { MappedFile } from '../speakers/mapping.ts';
import type { BounceOptions } from './options.ts';

const DETECT = parameterIndex('source-detect');

/** Ends a bounce that has nothing to do. Its message is the reason. */
class NothingToDo extends Error {}

/** The reason, if that is what this error is about. */
export function reasonToSkip(error: unknown): string | undefined {
  if (error instanceof NothingToDo) return error.message;
  return error instanceof Error && error.cause ? reasonToSkip(error.cause) : undefined;
}

/** How wide a mix must be to leave nothing to do. A fold-down or a headphone version is made from any. */
function enoughChannels({ layout, settings }: BounceOptions): number {
  return writtenLayout(layout, settings) === layout && layout.speakers.length > 2 ? layout.speakers.length : Infinity;
}

export function trackChooser(options: BounceOptions, maySkip: boolean): Reading['chooseTrack'] {
  return async (file, container) => {
    const { tracks } = container;
    const track = mainTrack(container);
    if (!track)
      throw new (maySkip ? NothingToDo : Error)('it has only commentary or audio description; --track upmixes that');
    const mix = maySkip ? await realMixBeside(file, container, track, enoughChannels(options)) : undefined;
    if (mix)
      throw new NothingToDo(`it already has a real mix as wide, in track ${trackText(mix, tracks.indexOf(mix))}`);
    return tracks.indexOf(track) + 1;
  };
}

/** The settings for these inputs: detection is on if a bed is stereo in truth. Throws if a real one is wide enough. */
export function settingsForBeds(inputs: readonly MappedFile[], options: BounceOptions, maySkip: boolean): Float64Array {
  const { settings, auto } = options;
  const beds = inputs.filter((input) => input.layout.speakers.length > 2);
  const real = beds.filter(({ reader }) => isRealBed(excerptsOf(reader)));
  const wide = real.find((bed) => bed.layout.speakers.length >= enoughChannels(options));
  if (wide && maySkip) throw new NothingToDo(`it is a real ${wide.layout.name} mix already`);
  return real.length < beds.length && !auto?.includes('source-detect') ? settings.with(DETECT, 1) : settings;
}
