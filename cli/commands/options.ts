// The options that several commands share, and those of `render`.

import { InvalidArgumentError, Option } from 'commander';
import { SOURCE_NAMES } from '../../dsp-ts/layouts.ts';
import { PUBLISHED_SPECS } from '../../dsp-ts/offline/specs/published.ts';
import { DEFAULT_PRESET } from '../../dsp-ts/settings/presets.ts';
import { suggestion } from '../../dsp-ts/suggestion.ts';
import { readSpan } from '../analysis/programme-span.ts';
import { ADM_PROFILES } from '../bounce/options.ts';
import { CODEC_NAMES } from '../formats/containers/codecs.ts';
import { BATCH_FORMATS } from '../formats/containers/formats.ts';
import { CHANNEL_ORDERS } from '../speakers/order.ts';

/** In any letter case. */
function choice(flags: string, description: string, names: readonly string[]): Option {
  return new Option(flags, description).choices(names).argParser((typed) => {
    const name = typed.trim().toLowerCase();
    if (names.includes(name)) return name;
    throw new InvalidArgumentError(`Allowed choices are ${names.join(', ')}${suggestion(typed, names)}.`);
  });
}

export const presetOption = new Option(
  '--preset <name|file>',
  'auto chooses for each file; or a name from `upstage presets`, or a preset file',
).default(DEFAULT_PRESET);
export const setOption = new Option('--set <id=value>', 'a parameter from `upstage params`; may be repeated').argParser(
  (value, earlier?: string[]) => [...(earlier ?? []), value],
);
export const cleanSideOption = new Option(
  '--clean-side',
  "take the stereo file's L - R as it is, and look for no hiss in it",
);
export const forceOption = new Option('--force', 'replace the output file if it exists');
export const jsonOption = new Option('--json', 'print the report as JSON');

export const bitDepthOption = (note = ''): Option =>
  choice('--bit-depth <depth>', `the output samples${note}`, ['16', '24', '32f']);

export const sourceOption = (whose: string): Option =>
  choice('--source <layout>', `what ${whose} first channels are, whatever its mask says`, SOURCE_NAMES);

export const sourceOrderOption = choice(
  '--source-order <order>',
  "the order of the input's channels, whatever it says",
  CHANNEL_ORDERS,
);

export const specOption = (use: string): Option =>
  new Option('--spec <name|file>', `${use}: ${Object.keys(PUBLISHED_SPECS).join(', ')}, or a file`);

export const programmeOption = (use: string): Option =>
  new Option('--programme <from-to>', `${use}, as in 30-1350 (seconds), 30- or 10:00:00:00-10:22:00:00`).argParser(
    (typed) => readSpan(typed) && typed,
  );

function parseTracks(typed: string): number[] {
  const numbers = typed.split(',').map((part) => (/^\s*\d+\s*$/.test(part) ? Number(part) : 0));
  if (numbers.includes(0)) throw new InvalidArgumentError('Count audio tracks from 1, as in 2, or 1,2 for mono ones.');
  if (new Set(numbers).size < numbers.length) throw new InvalidArgumentError('It names a track twice.');
  return numbers;
}

export const trackOption = (whose: string, flag = '--track'): Option =>
  new Option(`${flag} <numbers>`, `${whose} audio track, from 1; several, as in 1,2, join mono tracks`).argParser(
    parseTracks,
  );

/** For each command that writes audio. */
export const WRITING_OPTIONS = [
  new Option('--allow-clipping', 'let integer samples clip, and take no gain to prevent it'),
  new Option('--no-metadata', "leave out the input's time reference, markers and tags"),
  forceOption,
  jsonOption,
];

export const RENDER_OPTIONS = [
  new Option('--layout <name>', 'the speakers, from `upstage layouts`; or binaural, for headphones').default('5.1'),
  presetOption,
  setOption,
  trackOption("the input's"),
  new Option('--no-timeline', "read a container's samples one after another, whatever their times"),
  sourceOption("the input's"),
  sourceOrderOption,
  new Option('--match-loudness', "apply the gain that gives the input's loudness").conflicts('loudness'),
  new Option('--loudness <lufs>', 'apply the gain that gives this integrated loudness, such as -23'),
  specOption('meet a delivery spec, with a gain and the limiter').conflicts(['loudness', 'matchLoudness']),
  programmeOption('measure and gain only this span, which leaves line-up tone alone').conflicts('gapless'),
  new Option('--true-peak <db>', 'limit the true peak to this ceiling, such as -1'),
  bitDepthOption('; without it 32f for WAV, and 24 for --adm, --spec and other formats'),
  new Option('--sample-rate <hz>', "convert to this rate, such as 48000 or 44.1k (default: the input's)"),
  choice('--codec <name>', 'for the new track in .mkv, .mov or .mp4; without it a lossless one', CODEC_NAMES),
  choice('--order <order>', "the order of the output's channels", CHANNEL_ORDERS).default('wav'),
  new Option('--split', 'write one mono file for each speaker: OUT.L.wav, OUT.R.wav and so on'),
  new Option('--stems', 'also write OUT.dialogue.wav and a guide M&E, OUT.me.wav, which sum to the mix'),
  new Option('--adm', 'write an ADM BWF file with one bed').conflicts('split'),
  choice(
    '--adm-profile <name>',
    'write an ADM BWF file of this kind; dolby is an Atmos master',
    ADM_PROFILES,
  ).conflicts('split'),
  new Option('--tail', "go on past the input's end, and keep the ring-out"),
  new Option('--loop', 'keep a seamless loop seamless').conflicts(['tail', 'gapless', 'programme']),
  new Option('--out-dir <folder>', 'render every input, and the audio files in every folder, to this one'),
  choice('--format <name>', "with --out-dir: the outputs' format; without it wav. keep is each input's", BATCH_FORMATS),
  new Option('--gapless', "with --out-dir: play each folder's files as one, in track order, with one gain"),
  new Option('--jobs <count>', 'how many files to render at a time (default: one for each core)'),
  ...WRITING_OPTIONS,
];
