import { Command, Option } from 'commander';
import { DEFAULT_PRESET } from '../dsp-ts/settings/presets.ts';
import manifest from '../package.json' with { type: 'json' };
import { analyze } from './commands/analyze.ts';
import { decode } from './commands/decode.ts';
import { encode } from './commands/encode.ts';
import { install } from './commands/install.ts';
import { listLayouts, listParameters, listPresets } from './commands/list.ts';
import { render } from './commands/render.ts';
import { tune } from './commands/tune.ts';
import { causeOf, tell } from './messages.ts';
import { WISH_OPTIONS } from './tuning/wishes.ts';

const program = new Command('upstage')
  .description('Upmixes mono, stereo and surround beds to wider layouts.')
  .version(manifest.version)
  .configureOutput({ outputError: (message) => tell(message.replace(/^error: /, '')) });

const presetOption = new Option('--preset <name|file>', 'a name from `upstage presets`, or a preset file').default(
  DEFAULT_PRESET,
);
const setOption = new Option('--set <id=value>', 'a parameter from `upstage params`; may be repeated').argParser(
  (value, earlier?: string[]) => [...(earlier ?? []), value],
);
const forceOption = new Option('--force', 'replace the output file if it exists');
const cleanSideOption = new Option('--clean-side', "take the stereo file's L - R as it is, and look for no hiss in it");
const bitDepthOption = (note = ''): Option =>
  new Option('--bit-depth <depth>', `the output samples${note}`).choices(['16', '24', '32f']);
const jsonOption = new Option('--json', 'print the report as JSON');

program
  .command('render')
  .description('upmix a WAV file')
  .argument('<in>', 'mono, stereo, 5.0, 5.1, 7.0 or 7.1, as a WAV file of 16, 24 or 32-bit integers, or 32-bit float')
  .argument('<out>', 'the WAV file to write')
  .option('--layout <name>', 'the speakers, from `upstage layouts`', '5.1')
  .addOption(presetOption)
  .addOption(setOption)
  .addOption(bitDepthOption().default('32f'))
  .addOption(new Option('--match-loudness', "apply the gain that gives the input's loudness").conflicts('loudness'))
  .option('--loudness <lufs>', 'apply the gain that gives this integrated loudness, such as -23')
  .addOption(forceOption)
  .addOption(jsonOption)
  .action(render);

program
  .command('analyze')
  .description("report a WAV file's loudness, levels and correlations")
  .argument('<file>', 'a WAV file in any layout')
  .option('--against <source>', 'the file that it was upmixed from: adds the fold-down null and the loudness change')
  .option('--layout <name>', "the file's speakers (default: those of its channel mask)")
  .option('--plot <file.svg>', 'also draw the report')
  .addOption(forceOption)
  .addOption(jsonOption)
  .action(analyze);

const tuneCommand = program
  .command('tune')
  .summary('find mono-room settings for a mono file, and write them as a preset')
  .description('Finds mono-room settings for a mono file. A target may have a tolerance of its own, as in 0.5+-0.02.')
  .argument('<in>', 'a mono WAV file')
  .requiredOption('--output <preset.json>', 'the preset to write')
  .option('--like <reference>', 'a stereo WAV file to take the targets from; those given here overrule them')
  .action(tune);
for (const option of [...WISH_OPTIONS, cleanSideOption, forceOption, jsonOption]) tuneCommand.addOption(option);

program
  .command('encode')
  .description('turn stereo into a mono WAV file that carries its width and room')
  .argument('<in>', 'a stereo WAV file')
  .argument('<out>', 'the mono WAV file to write')
  .addOption(bitDepthOption('; without it 24, or 32f for an input of 32 bits'))
  .addOption(cleanSideOption)
  .addOption(forceOption)
  .addOption(jsonOption)
  .action(encode);

program
  .command('decode')
  .description("rebuild an encoded file's width and room, but not each instrument's place")
  .argument('<in>', 'a file from `upstage encode`')
  .argument('<out>', 'the stereo WAV file to write')
  .addOption(bitDepthOption().default('32f'))
  .addOption(forceOption)
  .addOption(jsonOption)
  .action(decode);

program
  .command('preview')
  .description('open the editor in a browser, and hear a file through it')
  .argument('[file]', 'audio in any format that the browser plays; or drop one on the page')
  .option('--layout <name>', 'the speakers (default: those of the audio device, or 7.1.4 on headphones)')
  .addOption(presetOption)
  .addOption(setOption)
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

program.command('install').description("copy the plugins to the user's plugin folders").action(install);

try {
  await program.parseAsync();
} catch (error) {
  tell(causeOf(error));
  process.exitCode = 1;
}
