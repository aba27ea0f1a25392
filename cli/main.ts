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

program
  .command('render')
  .description('upmix a WAV file')
  .argument('<in>', 'mono, stereo, 5.0, 5.1, 7.0 or 7.1, as a WAV file of 16, 24 or 32-bit integers, or 32-bit float')
  .argument('<out>', 'the WAV file to write')
  .option('--layout <name>', 'the speakers, from `upstage layouts`', '5.1')
  .option('--preset <name|file>', 'a name from `upstage presets`, or a preset file', DEFAULT_PRESET)
  .option('--set <id=value>', 'a parameter from `upstage params`; may be repeated', (value, earlier?: string[]) => [
    ...(earlier ?? []),
    value,
  ])
  .addOption(new Option('--bit-depth <depth>', 'the output samples').choices(['16', '24', '32f']).default('32f'))
  .option('--force', 'replace the output file if it exists')
  .option('--json', 'print the report as JSON')
  .action(render);

for (const [name, description, action] of [
  ['params', 'list the parameters', listParameters],
  ['presets', 'list the factory presets', listPresets],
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
