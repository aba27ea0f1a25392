// The npm tasks. Each one sets up all that it needs.

import { delimiter, join, parse, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { build, buildSanitized, cachedCompiler, generate } from './build.ts';
import {
  BENCH_PACKAGES,
  BUILD_PACKAGES,
  FORMAT_PACKAGES,
  FUZZ_PACKAGES,
  installPackages,
  SSH_SERVER,
  SYSTEM_TEST_PACKAGES,
  TEST_PACKAGES,
  unpackedPackage,
} from './debian.ts';
import { writeDemo } from './demo.ts';
import { writeKemarTable } from './generators/kemar.ts';
import { writeReference } from './generators/reference.ts';
import { format, lint } from './lint/lint.ts';
import { lintMacos } from './lint/macos.ts';
import { preparePackage } from './npm-package.ts';
import { announce, BUILD, COMMAND, ROOT, run } from './project.ts';
import { ADM_TOOLS, installEnvironment } from './python.ts';
import { bundleCommand } from './scripts.ts';
import { newestTools } from './systems/newest-tools.ts';
import { downloadsNamed, release } from './systems/release.ts';
import { prepareSystemTests, prepareWine } from './systems/test.ts';

const START_LAYOUT = '7.1.4';

/** The first and the last can't share a process. */
const SANITIZERS = ['address,undefined', 'thread'];

const CMAKE_OPTION = /^--CD(\w+)=(.*)$/s;

/** npm runs tasks in the project's root, but a user's paths start where the command was typed. */
const USER_FOLDER = process.env.INIT_CWD ?? ROOT;

/** `options` are those of `upstage render`. The output goes beside the input, named after its layout. */
function upmix(input: string, options: string[]): void {
  const { values } = parseArgs({ args: options, options: { layout: { type: 'string' } }, strict: false });
  const { dir, name } = parse(input);
  const output = join(dir, `${name}.${values.layout ?? START_LAYOUT}.wav`);
  announce(`Upmixing ${input}`);
  run(COMMAND, ['render', input, output, '--layout', START_LAYOUT, '--preset', 'auto', ...options], USER_FOLDER);
}

/** With this process's loaders, which compile TypeScript and formulas. */
function runScript(...args: string[]): void {
  run(process.execPath, [...process.execArgv, ...args]);
}

async function buildForTests(): Promise<void> {
  installPackages(TEST_PACKAGES);
  unpackedPackage(SSH_SERVER);
  installEnvironment(ADM_TOOLS);
  const cmakeOptions = Object.entries(cachedCompiler(ROOT)).map(([name, value]) => `--CD${name}=${value}`);
  await build({ testHosts: true, cmakeOptions });
}

/** vitest.config.ts lists them. A filter may match the files of one list alone. */
function runSuites(list: 'systems' | 'newest', filters: string[]): void {
  process.env.UPSTAGE_SUITES = list;
  run('vitest', ['run', `--passWithNoTests=${filters.length > 0}`, ...filters]);
}

const TASKS: Readonly<Record<string, (args: string[]) => Promise<void>>> = {
  async command() {
    await bundleCommand();
    await preparePackage();
  },

  async build(cmakeOptions) {
    installPackages(BUILD_PACKAGES);
    await build({ testHosts: false, cmakeOptions });
  },

  async package(args) {
    const downloads = downloadsNamed(args.filter((word) => !CMAKE_OPTION.test(word)));
    const settings = args.map((word) => CMAKE_OPTION.exec(word)?.slice(1)).filter((pair) => pair !== undefined);
    installPackages(BUILD_PACKAGES);
    await generate({ testHosts: false });
    for (const path of release(downloads, Object.fromEntries(settings)))
      announce(`Wrote ${relative(USER_FOLDER, path)}`);
  },

  async start([song, ...options]) {
    await TASKS.build([]);
    if (song) {
      upmix(song, options);
    } else {
      const demo = join(BUILD, 'demo.wav');
      writeDemo(demo);
      upmix(relative(USER_FOLDER, demo), ['--force']);
    }
    announce('The plugins are build/Upstage.clap and build/Upstage.vst3. To install them: npx upstage install');
  },

  async test(vitestArgs) {
    await buildForTests();
    lint();
    announce('Tests');
    run('vitest', ['run', ...vitestArgs]);
  },

  async 'test:systems'(vitestArgs) {
    await buildForTests();
    installPackages(SYSTEM_TEST_PACKAGES);
    const newest = newestTools();
    release(downloadsNamed([]), cachedCompiler(ROOT));
    prepareSystemTests();
    lintMacos();
    announce('Tests');
    runSuites('systems', vitestArgs);
    announce('The file suites, on the newest FFmpeg and Node');
    process.env.PATH = [newest, process.env.PATH].join(delimiter);
    runSuites('newest', vitestArgs);
  },

  async sanitize(vitestArgs) {
    installPackages(TEST_PACKAGES);
    await build({ testHosts: true });
    for (const sanitizers of SANITIZERS) {
      process.env.UPSTAGE_TESTED_BUILD = buildSanitized(sanitizers);
      run('vitest', ['run', ...vitestArgs]);
    }
  },

  async fuzz(args) {
    installPackages(FUZZ_PACKAGES);
    await generate({ testHosts: false });
    runScript('tests/fuzz/main.ts', ...args);
  },

  async freeze() {
    installPackages(BUILD_PACKAGES);
    await build({ testHosts: true });
    runScript('tests/frozen/freeze.ts');
  },

  async bench(sections) {
    installPackages(BENCH_PACKAGES);
    await build({ testHosts: true });
    if (sections.length === 0 || sections.includes('windows')) prepareWine();
    runScript('tests/bench/main.ts', ...sections);
  },

  async format() {
    installPackages(FORMAT_PACKAGES);
    writeKemarTable();
    writeReference();
    // The plotting library is slow to load, and no other task needs it.
    (await import('./generators/plots/write.ts')).writePlots();
    format();
  },
};

const [task, ...args] = process.argv.slice(2);
try {
  if (!Object.hasOwn(TASKS, task)) throw new Error(`choose a task from ${Object.keys(TASKS).join(', ')}`);
  await TASKS[task](args);
} catch (error) {
  console.error(`Stopped: ${(error as Error).message}`);
  process.exitCode = 1;
}
