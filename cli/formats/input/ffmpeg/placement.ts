// Puts a decoded track on its container's timeline, and tells what is amiss there.

import type { ByteFile } from '../../byte-file.ts';
import type { ChannelFormat } from '../../channel-format.ts';
import { type Piece, secondsText, spansText, type Timeline } from '../timeline.ts';
import { type Clock, type Edit, type Placement, placeByClock } from './clock.ts';
import type { Decoded } from './decode.ts';
import type { Log, TimeMark } from './log.ts';
import { type Container, type Stream, secondsWithPicture } from './probe.ts';
import { endOf, hasClock, isBroadcast, originOf, precisionOf } from './stated-times.ts';

/** In a broadcast, a longer step is a gap only if the picture goes on. FFmpeg draws its own line here too. */
const LONGEST_DROPOUT_SECONDS = 10;

/** Past these, users are told. Less before the picture is an encoder's delay, and less drift is under a frame of film. */
const NOTABLE_SECONDS = { early: 0.1, drift: 0.04, missing: 0.25 };

/** More than any encoder pads. */
const LONGEST_PADDING_FRAMES = 8192;

export interface Placed {
  readonly timeline: Timeline;
  /** The frame of the timeline at which the first decoded one stands. */
  readonly lead: number;
  /** Where the timeline starts on the container's clock, if it follows that, and whether the clock leaps. */
  readonly clock?: { readonly originSeconds: number; readonly leaps: boolean };
  /** Each as the end of a sentence about the file. */
  readonly faults: readonly string[];
}

function piecesOf({ contents, layouts }: Decoded, whole: ChannelFormat, edits: readonly Edit[]): Piece[] {
  const { channels, encoding, dataOffset } = contents;
  const parts = layouts.map(({ frame, labels, picks }) => ({
    frame,
    picks,
    channelFormat: { channels: labels.length, channelMask: 0, labels },
  }));
  const all = parts.length > 0 ? parts : [{ frame: 0, picks: undefined, channelFormat: whole }];
  return edits.flatMap((edit) =>
    all.flatMap(({ frame, picks, channelFormat }, i) => {
      const [from, to] = [Math.max(edit.from, frame), Math.min(edit.to, all[i + 1]?.frame ?? Infinity)];
      const place = {
        start: edit.start + from - edit.from,
        dataOffset: dataOffset + from * channels * encoding.bytes,
      };
      return to >= from ? [{ ...place, frames: to - from, channels, encoding, channelFormat, picks }] : [];
    }),
  );
}

function timelineOf(decoded: Decoded, whole: ChannelFormat, edits: readonly Edit[]): Timeline {
  const { from, to, start } = edits[edits.length - 1];
  const { wav: store, contents } = decoded;
  const pieces = piecesOf(decoded, whole, edits);
  return { store, sampleRateHz: contents.sampleRateHz, pieces, frames: start + to - from };
}

/** The samples one after another. */
export function placePlainly(decoded: Decoded, whole: ChannelFormat): Placed {
  return {
    timeline: timelineOf(decoded, whole, [{ from: 0, to: decoded.contents.frames, start: 0 }]),
    lead: 0,
    faults: [],
  };
}

function faultsOf(
  { edits, gaps, overlaps, restarts, driftFrames }: Placement,
  { sampleRateHz, precisionSeconds }: Clock,
): string[] {
  const time = (frames: number): string => secondsText(frames, sampleRateHz);
  const early = edits[0].from;
  const places = restarts.length > 1 ? `${restarts.length} times, first ` : '';
  return [
    early > NOTABLE_SECONDS.early * sampleRateHz &&
      `has ${time(early)} of sound before its first picture, which is left out; --no-timeline keeps it`,
    gaps.length > 0 && `has ${gaps.length > 1 ? 'gaps' : 'a gap'}: silence stands for ${spansText(gaps, sampleRateHz)}`,
    overlaps.length > 0 && `has sound that overlaps: ${spansText(overlaps, sampleRateHz)} is left out`,
    restarts.length > 0 &&
      `has a clock that leaps ${places}at ${time(restarts[0])}; the sound goes straight on, so check the sync`,
    Math.abs(driftFrames) > Math.max(NOTABLE_SECONDS.drift, precisionSeconds) * sampleRateHz &&
      `has a clock that drifts: its sound ends ${time(Math.abs(driftFrames))} ${driftFrames > 0 ? 'early' : 'late'}, so check the sync`,
  ].filter((fault) => typeof fault === 'string');
}

async function gapRule(
  file: ByteFile,
  container: Container,
  decoded: Decoded,
  origin: number,
): Promise<Clock['isGap']> {
  const { picture } = container;
  const isShort: Clock['isGap'] = (from, to) => to - from <= LONGEST_DROPOUT_SECONDS;
  // A time past the stated end is a damaged one.
  if (!isBroadcast(container))
    return (from, to) => isShort(from, to) || !(to > Math.max(0, origin) + container.seconds);
  const offsets = decoded.log.times.map(({ offset }) => offset / decoded.contents.sampleRateHz);
  if (!picture || offsets.every((offset, i) => isShort(offsets[i - 1] ?? origin, offset))) return isShort;
  const seen = await secondsWithPicture(file, picture);
  return (from, to) => isShort(from, to) || seen.has(Math.floor((from + to) / 2));
}

/** Times that FFmpeg made up are good for one thing: they count the packets that it couldn't decode. */
function countedTimes({ times, formats, firstError }: Log): readonly TimeMark[] {
  const steady = formats.every(({ sampleRateHz }) => sampleRateHz === formats[0].sampleRateHz);
  const onward = times.every(({ offset }, i) => i === 0 || offset > times[i - 1].offset);
  return firstError && steady && onward ? times : times.slice(0, 1);
}

export async function placeInContainer(
  file: ByteFile,
  container: Container,
  track: Stream,
  decoded: Decoded,
  whole: ChannelFormat,
): Promise<Placed> {
  const { frames, sampleRateHz } = decoded.contents;
  const marks = hasClock(container) ? decoded.log.times : countedTimes(decoded.log);
  if (marks.length === 0) return placePlainly(decoded, whole);
  const firstSample = (marks[0].frame + marks[0].offset) / sampleRateHz;
  const origin = originOf(container, track, firstSample);
  const isGap = await gapRule(file, container, decoded, origin);
  const clock = {
    marks,
    frames,
    sampleRateHz,
    precisionSeconds: precisionOf(track),
    isGap,
    origin: Math.round(origin * sampleRateHz),
  };
  const placement = placeByClock(clock);
  const timeline = timelineOf(decoded, whole, placement.edits);
  if (timeline.frames === 0) throw new Error('its sound ends before its first picture; --no-timeline reads it');
  const faults = faultsOf(placement, clock);

  const end = endOf(container, track, firstSample, sampleRateHz);
  const byClock = Math.round((end.seconds - origin) * sampleRateHz);
  const stated = placement.restarts.length > 0 ? Number.NaN : byClock - placement.driftFrames;
  const surplus = timeline.frames - stated;
  const slack = container.name === 'mov' ? 2 * decoded.log.lastBlockFrames : NOTABLE_SECONDS.missing * sampleRateHz;
  if (-surplus > slack) {
    faults.push(`is cut short: it holds ${timeline.frames} of ${stated} frames`);
  }
  const padded = end.exact && stated > 0 && surplus > 0 && surplus <= LONGEST_PADDING_FRAMES;
  const { start, from } = placement.edits[0];
  return {
    timeline: padded ? { ...timeline, frames: stated } : timeline,
    lead: start - from,
    clock: { originSeconds: origin, leaps: placement.restarts.length > 0 },
    faults,
  };
}
