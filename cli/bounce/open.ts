// The first step of a bounce: from paths, a pipe or buffers to one source at the output's sample rate.

import { detects, type ProgrammePlan, planProgramme, repairs } from '../../dsp-ts/offline/plan/plan.ts';
import { tailFramesOf } from '../../dsp-ts/processor.ts';
import { chosenLatency } from '../../dsp-ts/settings/values.ts';
import { findProgramme, type ProgrammeTimes } from '../analysis/programme-span.ts';
import { about } from '../errors.ts';
import type { AudioFile, AudioSource } from '../formats/input/audio-file.ts';
import type { Input } from '../formats/input/split-mono.ts';
import type { Job } from '../job.ts';
import { STANDARD_STREAM } from '../platform/file-system/names.ts';
import { mapSource } from '../speakers/file-layout.ts';
import type { MappedFile } from '../speakers/mapping.ts';
import { settingsForBeds, trackChooser } from './auto.ts';
import { deliveryRate } from './goals.ts';
import { joinTracks } from './join-tracks.ts';
import { type BounceOptions, needsWholeUpmix } from './options.ts';
import { inTrackOrder } from './track-order.ts';

export interface Track {
  /** Its paths, or a file that is open already. */
  readonly input: Input | AudioFile;
  readonly output?: string;
  /** It is then rendered for the sake of the album's other tracks, and not written. */
  readonly finished?: boolean;
}

export interface OpenedTrack extends Pick<MappedFile, 'soundingUnread'> {
  readonly file: AudioFile;
  /** Its place in the output. The last track has the tail. */
  readonly start: number;
  readonly frames: number;
}

export interface Programme<Each = Track> {
  /** In the order in which they play. */
  readonly tracks: readonly (Each & OpenedTrack)[];
  /** All of them end to end, in the channels of `plan.whole`. */
  readonly source: AudioSource;
  readonly plan: ProgrammePlan;
  /** How long the output goes on after the source. */
  readonly tailFrames: number;
  /** The span that is measured and gets the gain, unless that is all of it. */
  readonly times?: ProgrammeTimes;
  /** How many channels are rendered: the mix's, and with stems the dialogue's after them. */
  readonly channels: number;
}

/** True if a pipe can be rendered as it arrives: nothing needs its length, or all of its sound, beforehand. */
function mayFlow(output: string | undefined, options: BounceOptions): boolean {
  const { sampleRateHz, adm, programme, auto, loop, settings } = options;
  const looksAhead =
    needsWholeUpmix(options) ||
    sampleRateHz ||
    adm ||
    programme ||
    auto ||
    loop ||
    repairs(settings) ||
    detects(settings);
  return output === STANDARD_STREAM && !looksAhead;
}

export async function open<Each extends Track>(
  job: Job,
  given: readonly Each[],
  options: BounceOptions,
): Promise<Programme<Each>> {
  const { layout, auto } = options;
  // An album is rendered whole, and a pipe and the API must give sound.
  const maySkip = given.length === 1 && (given[0].output ?? STANDARD_STREAM) !== STANDARD_STREAM;
  const chooseTrack = auto && trackChooser(options, maySkip);
  const opened: (Each & { file: AudioFile })[] = [];
  for (const track of given) {
    const { input, output, finished } = track;
    const needsMetadata = options.metadata !== false && !finished;
    const reading = { ...options, needsMetadata, chooseTrack, mayFlow: mayFlow(output, options) };
    opened.push({ ...track, file: 'paths' in input ? await job.open(input, reading) : input });
  }
  const tracks = opened.length > 1 ? await inTrackOrder(job, opened) : opened;
  const mapped: MappedFile[] = [];
  for (const { file } of tracks) mapped.push(await mapSource(job, file, options));
  const settings = auto ? settingsForBeds(mapped, options, maySkip) : options.settings;
  for (const own of mapped)
    job.warnings.push(...about(own.reader.path, () => planProgramme(own, layout, settings)).warnings);
  const times = await findProgramme(job, tracks[0].file, mapped[0].reader, options.programme);
  const rateHz = deliveryRate(job, options, tracks[0].file);
  if (options.loop && rateHz && rateHz !== tracks[0].file.sampleRateHz) {
    throw new Error(`at ${rateHz} Hz a loop would not join on a whole frame, so make it at that rate first`);
  }
  const joined = await joinTracks(job, mapped, rateHz);
  const { reader: source, starts } = joined;
  const tailFrames = options.tail ? tailFramesOf(chosenLatency(settings), source.sampleRateHz) : 0;
  const placed = tracks.map((track, i) => ({
    ...track,
    start: starts[i],
    frames: (starts[i + 1] ?? source.frames + tailFrames) - starts[i],
    soundingUnread: mapped[i].soundingUnread,
  }));
  const plan = planProgramme(joined, layout, settings);
  const channels = plan.written.speakers.length * (options.stems ? 2 : 1);
  return { tracks: placed, source, plan, tailFrames, times, channels };
}
