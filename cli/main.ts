import { setFlagsFromString } from 'node:v8';
import { Command, type Option } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { analyze } from './commands/analyze.ts';
import { decode } from './commands/decode.ts';
import { encode } from './commands/encode.ts';
import { install } from './commands/install.ts';
import { listLayouts, listParameters, listPresets } from './commands/list.ts';
import {
  bitDepthOption,
  cleanSideOption,
  forceOption,
  jsonOption,
  presetOption,
  programmeOption,
  RENDER_OPTIONS,
  setOption,
  sourceOption,
  sourceOrderOption,
  specOption,
  trackOption,
  WRITING_OPTIONS,
} from './commands/options.ts';
import { render } from './commands/render.ts';
import { tune } from './commands/tune.ts';
import { causeOf } from './errors.ts';
import { commandArguments } from './platform/file-system/arguments.ts';
import { failOnLostOutput, tell } from './terminal/messages.ts';
import { TUNE_OPTIONS } from './tuning/requests.ts';

// Node 20 would optimise the code around the kernels, which takes longer than that code ever runs. Later ones wait
// longer by themselves, and lack the flag.
if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=1000000');

const program = new Command('upstage')
  .description('Upmixes mono, stereo and surround beds to wider layouts.')
  .version(manifest.version)
  .configureOutput({ outputError: (message) => tell(message.replace(/^error: /, '')) });

function addOptions(command: Command, options: readonly Option[]): void {
  for (const option of options) command.addOption(option);
}

addOptions(
  program
    .command('render')
    .summary('upmix an audio file, or many')
    .description(
      'Upmixes mono, stereo, 5.0, 5.1, 7.0 or 7.1 to WAV, FLAC, or a new track in .mkv, .mov or .mp4, as OUT is named.',
    )
    .usage('IN OUT [options]\n       upstage render IN... --out-dir FOLDER [options]')
    .argument('<files...>', 'WAV, AIFF, FLAC, MP3, Ogg, or what ffmpeg reads; then the output. - is a pipe')
    .action(render),
  RENDER_OPTIONS,
);

program
  .command('analyze')
  .description("report a file's loudness, levels and correlations")
  .argument('<file>', 'an audio file in any layout')
  .option('--against <source>', 'the file that it was upmixed from: adds the fold-down null and the loudness change')
  .option(
    '--preset <name|file>',
    'a preset with the levels to fold down at, or `matrix` for Lt/Rt (default: what fits)',
  )
  .addOption(setOption)
  .option('--layout <name>', "the file's speakers (default: those that it names)")
  .addOption(trackOption("the file's"))
  .addOption(sourceOption("the source's"))
  .addOption(trackOption("the source's", '--against-track'))
  .addOption(specOption('check it against a delivery spec, with status 3 on a fail'))
  .addOption(programmeOption('measure only this span'))
  .option('--plot <file.svg>', 'also draw the report')
  .addOption(forceOption)
  .addOption(jsonOption)
  .action(analyze);

addOptions(
  program
    .command('tune')
    .summary('find mono-room settings for a mono file, and write them as a preset')
    .description('Finds mono-room settings for a mono file. A target may have a tolerance of its own, as in 0.5+-0.02.')
    .argument('<in>', 'a mono file')
    .requiredOption('--output <preset.json>', 'the preset to write')
    .option('--like <reference>', 'a stereo file to take the targets from; those given here overrule them')
    .action(tune),
  [...TUNE_OPTIONS, trackOption("the input's"), cleanSideOption, forceOption, jsonOption],
);

addOptions(
  program
    .command('encode')
    .description('turn stereo into a mono WAV file that carries its width and room')
    .argument('<in>', 'a stereo file')
    .argument('<out>', 'the mono WAV file to write')
    .action(encode),
  [
    bitDepthOption('; without it 24, or 32f for an input that 24 bits may not hold'),
    trackOption("the input's"),
    cleanSideOption,
    ...WRITING_OPTIONS,
  ],
);

addOptions(
  program
    .command('decode')
    .description("rebuild an encoded file's width and room, but not each instrument's place")
    .argument('<in>', 'a file from `upstage encode`')
    .argument('<out>', 'the stereo WAV file to write')
    .action(decode),
  [bitDepthOption('; without it 32f for WAV, and else 24'), ...WRITING_OPTIONS],
);

program
  .command('preview')
  .description('open the editor in a browser, and hear a file through it')
  .argument('[file]', 'any file that `render` reads; or drop one on the page')
  .option('--layout <name>', 'the speakers (default: those of the audio device, or 7.1.4 on headphones)')
  .addOption(presetOption)
  .addOption(setOption)
  .addOption(trackOption("the file's"))
  .addOption(sourceOption("the file's"))
  .addOption(sourceOrderOption)
  .option('--port <number>', 'the port on 127.0.0.1; 0 is any free one', '0')
  .option('--no-open', 'only print the address')
  .action(async (file, options) => {
    // A bundle of its own, so that a bounce waits for neither the page nor Node's HTTP.
    const bundle: typeof import('./commands/preview.ts') = await import(new URL('preview.js', import.meta.url).href);
    await bundle.preview(file, options);
  });

for (const [name, description, action] of [
  ['params', 'list the parameters', listParameters],
  ['presets', "list the factory presets, and the user's", listPresets],
  ['layouts', 'list the output layouts', listLayouts],
] as const) {
  program.command(name).description(description).option('--json', 'print JSON').action(action);
}

program
  .command('install')
  .description("copy the plugins to the user's plugin folders; on Linux, build them if need be")
  .action(install);

failOnLostOutput();
try {
  await program.parseAsync(commandArguments(), { from: 'user' });
} catch (error) {
  tell(causeOf(error));
  process.exitCode = 1;
}
