import { basename } from 'node:path';
import type { LtRtReport } from '../../dsp-ts/offline/plan/lt-rt.ts';
import { ltRtText } from '../../dsp-ts/offline/plan/lt-rt.ts';
import type { SourceChange } from '../../dsp-ts/offline/plan/source-parts.ts';
import type { Findings } from '../../dsp-ts/offline/repair/findings.ts';
import type { Verdict } from '../../dsp-ts/offline/specs/verdict.ts';
import { faultText } from '../analysis/faults.ts';
import { type ProgrammeTimes, programmeText } from '../analysis/programme-span.ts';
import type { CodecName } from '../formats/containers/codecs.ts';
import { secondsText } from '../formats/input/timeline.ts';
import type { EncodingName } from '../formats/wav/samples.ts';
import { figure } from '../terminal/figures.ts';
import { printMastering } from './mastering-report.ts';
import type { MasteringReport } from './public-types.ts';

export interface BounceReport extends Findings, LtRtReport, MasteringReport {
  readonly status: 'rendered';
  readonly input: string;
  /** The mono files that the input was, if it was split. */
  readonly parts?: readonly string[];
  readonly output: string;
  /** What was written: the output, or its mono files. */
  readonly files: readonly string[];
  /** Likewise for each stem. */
  readonly stems?: { readonly dialogue: readonly string[]; readonly me: readonly string[] };
  /** Only this span was measured, and got the gains. */
  readonly programme?: ProgrammeTimes;
  /** Its place in a gapless album. The peak, the gains, the faults and the source are then the whole album's. */
  readonly album?: { readonly track: number; readonly tracks: number };
  /** The widest, if it changes on the way. */
  readonly source: string;
  readonly sourceChanges?: readonly SourceChange[];
  /** What `--preset auto` chose, and why. */
  readonly preset?: string;
  readonly reason?: string;
  readonly layout: string;
  /** The layout that a monitor simulates, encodes or folds down on the two channels, or that Ambisonics encodes. */
  readonly monitorLayout?: string;
  readonly foldedDown?: boolean;
  /** In the order that they were written. */
  readonly speakers: readonly string[];
  readonly sampleRateHz: number;
  readonly frames: number;
  /** In frames since midnight. */
  readonly timeReference: number | null;
  readonly bitDepth: EncodingName;
  /** Unless it is WAV. */
  readonly codec?: CodecName;
  /** What the input has and a container or FLAC file doesn't, as the warnings name it. Absent if nothing is lost. */
  readonly lost?: readonly string[];
  /** Null for silence. */
  readonly peakDb: number | null;
  readonly headroomGainDb: number;
  /** True if the faults were corrected. The fold-down then returns the repaired input. */
  readonly repaired: boolean;
  readonly droppedChunks: readonly string[];
  readonly engine: string;
  readonly kernels: string;
}

/** A file that a batch has finished before, or that `--preset auto` leaves alone. */
export interface Skipped {
  readonly status: 'skipped';
  readonly input: string;
  readonly output: string;
  readonly reason?: string;
  readonly spec?: Verdict;
}

const filesText = (files: readonly string[]): string =>
  files[0] + (files.length > 1 ? ` and ${files.length - 1} more` : '');

export function printBounce(report: BounceReport | Skipped): void {
  if (report.status === 'skipped') {
    const finished = `${report.output}: finished already${report.spec?.pass === false ? ', but fails its spec' : ''}`;
    console.log(report.reason ? `${report.input}: skipped, as ${report.reason}` : finished);
    return;
  }
  if (report.preset) console.log(`${report.input}: ${report.preset}, as ${report.reason}`);
  const { files, parts, layout, monitorLayout, peakDb, loudness, decoded, encoded } = report;
  const how = report.foldedDown ? 'the fold-down of' : layout.startsWith('ambix') ? 'Ambisonics of' : 'simulating';
  const speakers = monitorLayout ? `${how} ${monitorLayout}` : report.speakers.join(' ');
  const facts = [
    `${layout} (${encoded ? `${monitorLayout ?? layout} as ${ltRtText(encoded)}` : speakers})`,
    ...(decoded ? [`decoded from ${ltRtText(decoded)}`] : []),
    ...(parts ? [`from ${parts.map((part) => basename(part)).join(' + ')}`] : []),
    ...(report.codec ? [`as ${report.codec}`] : []),
    ...(report.album ? [`track ${report.album.track} of ${report.album.tracks}`] : []),
    `${figure(report.frames / report.sampleRateHz)} s`,
  ];
  const levels = [
    peakDb === null ? 'silent' : `peak ${peakDb.toFixed(1)} dBFS`,
    ...(loudness
      ? [
          `${loudness.dialogue ? 'dialogue at ' : ''}${figure(loudness.lufs)} LUFS after a gain of ${figure(loudness.gainDb, 2, '+')} dB`,
        ]
      : []),
  ];
  console.log(
    `${filesText(files)}: ${facts.join(', ')}${report.album ? '\nthe whole album: ' : ', '}${levels.join(', ')}`,
  );
  const { stems, programme } = report;
  if (stems) console.log(`dialogue: ${filesText(stems.dialogue)}\nM&E, as a guide: ${filesText(stems.me)}`);
  if (programme) console.log(programmeText(programme));
  const changes = report.sourceChanges?.map(
    ({ frame, source }) => `${source} from ${secondsText(frame, report.sampleRateHz)}`,
  );
  if (changes) console.log(`source: ${changes.join(', ')}`);
  if (report.repaired) console.log(`repaired: ${report.faults.map((fault) => faultText(fault, report)).join(', ')}`);
  printMastering(report);
}
