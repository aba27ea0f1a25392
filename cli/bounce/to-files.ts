// A bounce from an input or an album to files, and its reports.

import { STEREO } from '../../dsp-ts/layouts.ts';
import { writesLtRt } from '../../dsp-ts/lt-rt/matrixing.ts';
import { ltRtReportOf } from '../../dsp-ts/offline/plan/lt-rt.ts';
import { repairs, writtenLayout } from '../../dsp-ts/offline/plan/plan.ts';
import { changesOf, partsOf } from '../../dsp-ts/offline/plan/source-parts.ts';
import { rounded } from '../../dsp-ts/offline/report/figures.ts';
import { chosenSimulation } from '../../dsp-ts/routing.ts';
import { CODECS } from '../formats/containers/codecs.ts';
import type { AudioFile } from '../formats/input/audio-file.ts';
import { trackText } from '../formats/input/ffmpeg/tracks.ts';
import { statInput } from '../formats/input/open.ts';
import type { Job } from '../job.ts';
import { destinationOf } from '../platform/file-system/output-file.ts';
import { unheardText } from '../speakers/mapping.ts';
import { reasonToSkip } from './auto.ts';
import { type Bounced, bounce } from './bounce.ts';
import type { Track } from './open.ts';
import type { BounceOptions, Destination, OutputOptions } from './options.ts';
import { bitDepthOf } from './output/encoding.ts';
import { type FileOutput, prepareFiles } from './output/files.ts';
import { namingWarnings } from './output/naming.ts';
import { mixAndStems } from './output/stems.ts';
import { codecOf } from './output/track-files.ts';
import { wavPartsOf } from './output/wav-files.ts';
import { valuesInUse } from './render.ts';
import type { BounceReport, Skipped } from './report.ts';

export type FileTrack = Track & Destination;

/** Every codec has it. */
const USUAL_RATE_HZ = 48000;

export function outputPaths(options: OutputOptions): string[] {
  const layout = writtenLayout(options.layout, options.settings);
  return mixAndStems(options).flatMap((its) => wavPartsOf(layout, its).map(({ path }) => path));
}

/** Throws if the output's format can't take the layout, or one of the options. */
export async function checkFormat(options: OutputOptions): Promise<void> {
  await codecOf(options, writtenLayout(options.layout, options.settings), options.sampleRateHz ?? USUAL_RATE_HZ);
}

/** Comes before any decoding, or any wait for a pipe. */
async function checkOutput({ input, output }: FileTrack, options: BounceOptions): Promise<void> {
  const inputs = ('paths' in input ? input.paths : [input.path]).map(statInput);
  for (const path of outputPaths({ ...options, output })) destinationOf(path, inputs, options.force);
  await checkFormat({ ...options, output });
}

/** Names the track, if there was a choice. */
function trackNote({ containerTrack }: AudioFile): string {
  if (!containerTrack || containerTrack.container.tracks.length < 2) return '';
  return `; from track ${trackText(containerTrack.track, containerTrack.container.tracks.indexOf(containerTrack.track))}`;
}

function reportsOf(
  job: Job,
  { programme, analysis, output, ...whole }: Bounced<FileTrack, FileOutput>,
  options: BounceOptions & Pick<BounceReport, 'bitDepth'>,
  isAlbum: boolean,
): BounceReport[] {
  const { plan, tracks } = programme;
  const sources = partsOf(plan, analysis.regions).map(({ source }) => source);
  const widest = sources.reduce((a, b) => (b.speakers.length > a.speakers.length ? b : a));
  const values = valuesInUse(plan.values, analysis, options);
  const foldedDown =
    plan.written === STEREO && plan.layout !== STEREO && !chosenSimulation(values) && !writesLtRt(values);
  const sourceChanges = changesOf(plan, analysis.regions);
  return tracks.flatMap((track, i) => {
    const [files] = output.tracks[i];
    if (!files) return [];
    const [paths, dialogue, me] = output.tracks[i].map(({ wavs }) => wavs.map(({ path }) => path));
    const { input, file } = track;
    const unread = track.soundingUnread().map((channel) => `channel ${channel + 1}`);
    if (unread.length > 0) job.warnings.push(`${file.path}: ${unheardText(unread)}`);
    job.warnings.push(...namingWarnings({ ...options, output: track.output }, files.wavs));
    return {
      status: 'rendered',
      input: file.path,
      output: track.output,
      files: paths,
      ...(dialogue && { stems: { dialogue, me } }),
      source: widest.name,
      ...(sourceChanges && { sourceChanges }),
      ...(analysis.advice && { preset: analysis.advice.preset, reason: analysis.advice.reason + trackNote(file) }),
      layout: plan.written.name,
      ...(plan.upmixed !== plan.written && { monitorLayout: plan.upmixed.name }),
      ...(foldedDown && { foldedDown }),
      ...(sources.includes(STEREO) && ltRtReportOf(STEREO, plan.layout, values)),
      ...ltRtReportOf(widest, plan.layout, values),
      speakers: files.wavs.flatMap(({ speakers }) => speakers),
      sampleRateHz: programme.source.sampleRateHz,
      frames: track.frames < Infinity ? track.frames : whole.frames,
      timeReference: files.timeReference ?? null,
      bitDepth: options.bitDepth,
      ...(files.encoding && { codec: files.encoding.codec }),
      ...(files.encoding?.lost.size && { lost: [...files.encoding.lost] }),
      peakDb: rounded(whole.peakDb),
      headroomGainDb: whole.headroomGainDb,
      ...(programme.times && { programme: programme.times }),
      ...whole.mastering,
      faults: analysis.faults,
      undecidedFaults: analysis.undecidedFaults,
      repaired: repairs(options.settings) && analysis.faults.length > 0,
      droppedChunks: files.droppedChunks,
      ...job.engineNames,
      ...('paths' in input && input.paths.length > 1 && { parts: input.paths }),
      ...(isAlbum && { album: { track: i + 1, tracks: tracks.length } }),
    };
  });
}

/**
 * Renders the tracks as one. Their formats may differ, but not their bit depth. Gives a report for each that isn't
 * finished, in the order of play.
 */
export async function bounceToFiles(
  job: Job,
  tracks: readonly FileTrack[],
  asked: BounceOptions,
  isAlbum = false,
): Promise<(BounceReport | Skipped)[]> {
  for (const track of tracks) if (!track.finished) await checkOutput(track, asked);
  const depths = tracks.map(({ output }) => bitDepthOf({ ...asked, output }));
  const options = { ...asked, bitDepth: depths.find((depth) => depth !== '32f') ?? depths[0] };
  const bounced = await bounce(job, tracks, options, (programme) => prepareFiles(job, programme, options)).catch(
    (error) => {
      const reason = reasonToSkip(error);
      if (reason === undefined) throw error;
      return reason;
    },
  );
  if (typeof bounced === 'string') {
    const [{ input, output }] = tracks;
    return [{ status: 'skipped', input: 'name' in input ? input.name : input.path, output, reason: bounced }];
  }
  if (bounced.mastering.limiter && options.codec && CODECS[options.codec].lossy) {
    job.warnings.push(
      `the true peak is kept before ${options.codec}, which can raise it; upstage analyze reads the result`,
    );
  }
  return reportsOf(job, bounced, options, isAlbum);
}
