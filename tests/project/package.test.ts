// The package as users get it, outside the checkout.

import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { cachedCompiler } from '../../bundle/build.ts';
import { ROOT } from '../../bundle/project.ts';
import { ffmpeg, filesOfPackage } from '../support/files.ts';
import { differenceDb, scene } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { expectWebPlayerFrom } from '../support/web-player.ts';
import { workspace } from '../support/workspace.ts';

const MINUTES = 60_000;
const { at, write, read } = workspace();
const input = scene(5000);

/** npm's own settings stay, and those that the npm which runs the tests has added go. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache|userconfig)$)|NODE_ENV$|VITEST)/.test(name),
    ),
  ),
  npm_config_userconfig: process.env.npm_config_userconfig ?? join(homedir(), '.npmrc'),
  npm_config_cache: process.env.npm_config_cache ?? join(homedir(), '.npm'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  HOME: at('home'),
  XDG_DATA_HOME: '',
};
const withoutCompiler = { ...env, PATH: at('bin') };

function run(folder, [program, ...args], environment = withoutCompiler) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: at(folder),
    env: environment,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')}: ${error ?? ''}${stdout}${stderr}`);
  return stdout;
}

function expectRender(command, engine) {
  const report = JSON.parse(run('.', [command, 'render', 'in.flac', 'out.wav', '--force', '--json']));
  expect(report.engine).toBe(engine);
  expect(differenceDb(read('out.wav'), Object.values(upmix(input, '5.1')))).toBeLessThan(-100);
}

beforeAll(() => {
  for (const folder of ['bin', 'home', 'user']) mkdirSync(at(folder));
  for (const name of ['node', 'npm', 'git', 'sh', 'env', 'sed', 'basename', 'uname']) {
    symlinkSync(execFileSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).trim(), at(`bin/${name}`));
  }
  ffmpeg(['-i', write('in.wav', input), at('in.flac')]);
  // The working tree as a repository, so that what isn't committed yet is tested too.
  for (const name of readdirSync(ROOT).filter((entry) => !['.git', 'node_modules', 'build', 'dist'].includes(entry))) {
    cpSync(join(ROOT, name), at(`repository/${name}`), { recursive: true });
  }
  run('repository', ['sh', '-c', 'git init -q && git add -A && git -c user.name=Test -c user.email= commit -qm Test']);
  symlinkSync(join(ROOT, 'node_modules'), at('repository/node_modules'));
  run('repository', ['npm', 'pack', '--pack-destination', at('user')]);
  const [tarball] = readdirSync(at('user'));
  writeFileSync(at('user/package.json'), '{"type":"module"}');
  run('user', ['npm', 'install', `./${tarball}`]);
}, 5 * MINUTES);

const INSTALLED = at('user/node_modules/.bin/upstage');

test('from the tarball, without a compiler, it renders one file or many, and plots', () => {
  expectRender(INSTALLED, 'typescript');
  run('.', [INSTALLED, 'render', 'in.wav', '--out-dir', 'many']);
  run('.', [INSTALLED, 'analyze', 'many/in.wav', '--plot', 'plot.svg']);
  expect(readFileSync(at('plot.svg'), 'utf8')).toMatch(/^<svg/);
  expect(readdirSync(at('user/node_modules/upstage/dist'))).toEqual(expect.arrayContaining(['preview.js', 'licences']));
});

test('its API runs, and its types take a right call and refuse wrong ones', () => {
  const program = `import { upmix } from 'upstage';
    const mono = [new Float32Array(99)];
    const { channels, speakers } = await upmix(mono, { sampleRateHz: 48000, layout: 'quad', settings: { 'trim-ls': -3 } });
    console.log(speakers.join(), channels[0].length);`;
  expect(run('user', ['node', '--input-type=module', '--eval', program])).toBe('L,R,Ls,Rs 99\n');
  const wrong = ["layout: '8.1'", 'settings: { volume: 1 }'].map(
    (option) => `\n// @ts-expect-error\nupmix(mono, { sampleRateHz: 1, ${option} });`,
  );
  writeFileSync(at('user/use.ts'), program + wrong.join(''));
  expect(
    run('user', [join(ROOT, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'use.ts']),
  ).toBe('');
});

test('its stream runs in Node, with its types', () => {
  const program = `import { createUpmixer } from 'upstage/stream';
    const upmixer = createUpmixer({ sampleRateHz: 48000, inputChannels: 1, layout: 'quad' });
    console.log(upmixer.process([new Float32Array(99)]).length, upmixer.flush()[0].length, upmixer.warnings.length);`;
  expect(run('user', ['node', '--input-type=module', '--eval', program])).toBe('4 2560 1\n');
  writeFileSync(at('user/stream.ts'), `${program}\n// @ts-expect-error\nupmixer.set({ volume: 1 });`);
  const tsc = [join(ROOT, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext'];
  expect(run('user', [...tsc, '--lib', 'es2022', 'stream.ts'])).toBe('');
});

test('a page that is bundled from it upmixes in Chromium', () => expectWebPlayerFrom(at('user/node_modules/upstage')));

test('`upstage install` builds and installs the plugins, and the command is native from then on', {
  timeout: 10 * MINUTES,
}, () => {
  run('.', [INSTALLED, 'install'], { ...env, ...cachedCompiler(at('home')) });
  const scan = filesOfPackage('qtractor', /\/qtractor_plugin_scan$/)[0];
  expect(
    execFileSync(scan, { input: `CLAP:${at('home/.clap/Upstage.clap')}\n`, encoding: 'utf8', stdio: 'pipe' }),
  ).toContain('Upstage 7.1.4');
  expect(['.clap/upstage-editor', '.vst3/Upstage.vst3/Contents'].map((path) => existsSync(at(`home/${path}`)))).toEqual(
    [true, true],
  );
  expect(existsSync(at('home/.vst3/presets/Upstage/Upstage 5.1/dialogue.vstpreset'))).toBe(true);
  expect(readdirSync(at('home/.local/share/upstage'))).toHaveLength(1);
  expectRender(INSTALLED, 'native');
});

test('from a git URL, without a compiler, it is the same package', { timeout: 5 * MINUTES }, () => {
  const lonely = { ...withoutCompiler, HOME: at('other-home') };
  run('.', ['npm', 'install', '--global', '--prefix', at('global'), `git+file://${at('repository')}`], lonely);
  expect(
    JSON.parse(run('.', [at('global/bin/upstage'), 'render', 'in.flac', 'git.wav', '--json'], lonely)).frames,
  ).toBe(5000);
  const listing = (folder) => [
    readdirSync(at(folder), { recursive: true })
      .filter((name) => !name.startsWith('node_modules'))
      .sort(),
    readFileSync(at(`${folder}/dist/sources.sha256`), 'utf8'),
  ];
  expect(listing('global/lib/node_modules/upstage')).toEqual(listing('user/node_modules/upstage'));
});
