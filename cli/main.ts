import { Command, Option } from 'commander';
import { DEFAULT_PRESET } from '../dsp-ts/settings/presets.ts';
import manifest from '../package.json' with { type: 'json' };
import { install } from './commands/install.ts';
import { listLayouts, listParameters, listPresets } from './commands/list.ts';
import { render } from './commands/render.ts';
import { causeOf, tell } from './messages.ts';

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

program
  .command('render')
  .description('upmix a WAV file')
  .argument('<in>', 'mono, stereo, 5.0, 5.1, 7.0 or 7.1, as a WAV file of 16, 24 or 32-bit integers, or 32-bit float')
  .argument('<out>', 'the WAV file to write')
  .option('--layout <name>', 'the speakers, from `upstage layouts`', '5.1')
  .addOption(presetOption)
  .addOption(setOption)
  .addOption(new Option('--bit-depth <depth>', 'the output samples').choices(['16', '24', '32f']).default('32f'))
  .option('--force', 'replace the output file if it exists')
  .option('--json', 'print the report as JSON')
  .action(render);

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
