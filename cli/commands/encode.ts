import { MONO } from '../../dsp-ts/layouts.ts';
import { stagesOf } from '../../dsp-ts/offline/progress.ts';
import { chunksOf } from '../../dsp-ts/offline/recording.ts';
import { WHOLE } from '../../dsp-ts/offline/span.ts';
import { midOf } from '../../dsp-ts/offline/tuner/dual-mono.ts';
import { completeRequest } from '../../dsp-ts/offline/tuner/request.ts';
import { tune } from '../../dsp-ts/offline/tuner/tuner.ts';
import { master } from '../bounce/master.ts';
import { outputOf } from '../bounce/output/files.ts';
import { wavFilesOf } from '../bounce/output/wav-files.ts';
import type { Sound } from '../bounce/sound.ts';
import { write } from '../bounce/write.ts';
import { aboutAsync } from '../errors.ts';
import { formatOf } from '../formats/containers/formats.ts';
import { NO_METADATA } from '../formats/metadata/metadata.ts';
import { ENCODINGS, type EncodingName } from '../formats/wav/samples.ts';
import { WavWriter } from '../formats/wav/writer.ts';
import { type Job, runJob } from '../job.ts';
import { chunksFor } from '../presets/encoded-file.ts';
import { figure } from '../terminal/figures.ts';
import { withProgress } from '../terminal/progress.ts';
import { measureProfile, openStereo } from '../tuning/inputs.ts';
import { missesIn, printTuning, reportOf, type TuningReport } from '../tuning/report.ts';
import { readRequest } from '../tuning/requests.ts';

export interface EncodeOptions {
  readonly bitDepth?: EncodingName;
  readonly track?: readonly number[];
  readonly cleanSide?: boolean;
  readonly allowClipping?: boolean;
  readonly metadata?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

interface Report {
  readonly input: string;
  readonly output: string;
  readonly sampleRateHz: number;
  readonly frames: number;
  readonly bitDepth: EncodingName;
  readonly headroomGainDb: number;
  /** Silence has none. */
  readonly room?: TuningReport;
}

async function encodeFile(job: Job, input: string, output: string, options: EncodeOptions): Promise<Report> {
  const stereo = await openStereo(job, input, { tracks: options.track, needsMetadata: options.metadata !== false });
  const { sampleRateHz, frames } = stereo;
  // Its room is in a chunk, which only WAV has.
  if (formatOf(output)) job.warnings.push(`${output} is a WAV file, in spite of its name`);
  const mono = midOf(job.kernels, stereo);
  // Half the sum of two 16-bit samples needs 17 bits, and that of two floats may pass full scale.
  const bitDepth = options.bitDepth ?? (stereo.fine ? '32f' : '24');
  const metadata = options.metadata === false ? NO_METADATA : await aboutAsync(input, stereo.metadata);
  const file = job.createFile(output, options.force);
  return withProgress(async (progress) => {
    const [profiling, tuning, measuring, writing] = stagesOf(progress, 6, 12, 1, 1);
    const profile = await measureProfile(job, stereo, options, profiling);
    const request = completeRequest(readRequest({}), profile);
    const room = profile && reportOf(request, await tune(job.kernels, mono, request, tuning), profile);
    if (room) job.warnings.push(...missesIn(room, ['correlation']));

    const chunks = chunksFor(room?.parameters ?? { 'mono-method': 'off' });
    const shape = { layout: MONO, sampleRateHz, encoding: ENCODINGS[bitDepth], frames, plain: true, chunks };
    const [wav] = wavFilesOf(shape, { output }, metadata);
    const sound: Sound = { layout: MONO, sampleRateHz, span: WHOLE, chunks: (stage) => chunksOf(mono, stage) };
    const depth = { bitDepth, allowClipping: options.allowClipping };
    const gains = await master(job, sound, depth, measuring);
    const target = outputOf([{ ...WHOLE, channels: wav.channels, writer: new WavWriter(file, wav.shape, job.codec) }]);
    await write(job, sound, gains, depth, target, writing);
    return { input, output, sampleRateHz, frames, bitDepth, headroomGainDb: gains.headroomGainDb, room };
  });
}

function print({ output, sampleRateHz, frames, room }: Report): void {
  console.log(`${output}: mono, ${figure(frames / sampleRateHz)} s, ${room ? 'with this room\n' : 'silent'}`);
  if (room) printTuning(room);
}

export function encode(input: string, output: string, options: EncodeOptions): Promise<void> {
  return runJob(options, (job) => encodeFile(job, input, output, options), print);
}
