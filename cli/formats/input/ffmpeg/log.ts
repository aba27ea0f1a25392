// What FFmpeg says while it decodes. A filter makes it tell each frame's time and format.

export interface Format {
  readonly sampleRateHz: number;
  readonly channels: number;
  /** FFmpeg's name for it. */
  readonly layout: string;
}

/** Each holds from this frame of the decoded samples on. */
export interface FormatMark extends Format {
  readonly frame: number;
}

export interface TimeMark {
  readonly frame: number;
  /** The container's clock, in frames, less the count of decoded ones. */
  readonly offset: number;
}

export const INFO_FILTER = 'ashowinfo';

const FRAME_LINE = /ashowinfo_(\d+) @.* pts:(\S+) .* channels:(\d+) chlayout:(.*?) rate:(\d+) nb_samples:(\d+)/;

/** Matroska rounds its times to this. A mark for less would only take memory. */
const LEAST_SHIFT_SECONDS = 0.001;

export class Log {
  frames = 0;
  /** As they are decoded. */
  readonly formats: FormatMark[] = [];
  readonly times: TimeMark[] = [];
  lastBlockFrames = 0;
  timeReference?: number;
  firstError?: string;
  /** True if a broadcast began another track after its start. */
  lateTrack = false;
  /** True if a frame was flagged as Dolby Surround or Pro Logic, as those of AC-3 and DTS can be. */
  ltRt = false;

  /** `converts` is true if a second filter tells of the frames once more, in the format that is written. */
  constructor(private readonly converts: boolean) {}

  take(line: string): void {
    const frame = FRAME_LINE.exec(line);
    if (frame) {
      const [, filter, time, channels, layout, rate, frames] = frame;
      if (filter === '0') this.noteFormat({ sampleRateHz: Number(rate), channels: Number(channels), layout });
      if (filter !== '0' || !this.converts) this.noteTime(Number(time), Number(frames), Number(rate));
      return;
    }
    const time = /time_reference *: (\d{1,15})$/i.exec(line);
    if (time) this.timeReference ??= Number(time[1]);
    this.ltRt ||= /matrix encoding: Dolby (Surround|Pro Logic)/.test(line);
    this.lateTrack ||= line.includes('New audio stream');
    this.firstError ??= /\[(?:error|fatal)\] (?:file:.*: )?(.*)/.exec(line)?.[1];
  }

  get cause(): string {
    if (this.firstError?.includes('matches no streams')) return 'it has no audio';
    return `FFmpeg can't read it: ${this.firstError ?? 'it was stopped'}`;
  }

  private noteFormat(format: Format): void {
    const last = this.formats.at(-1);
    if (last?.layout === format.layout && last.sampleRateHz === format.sampleRateHz) return;
    this.formats.push({ ...format, frame: this.frames });
  }

  private noteTime(time: number, frames: number, sampleRateHz: number): void {
    const [offset, last] = [time - this.frames, this.times.at(-1)?.offset ?? Infinity];
    if (Math.abs(offset - last) > LEAST_SHIFT_SECONDS * sampleRateHz) this.times.push({ frame: this.frames, offset });
    this.frames += frames;
    this.lastBlockFrames = frames;
  }
}
