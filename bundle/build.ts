import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { dspFiles, formulasIn } from './formulas/compile.ts';
import { formulasInCpp } from './formulas/cpp.ts';
import { cppTables } from './generators/cpp-tables.ts';
import { pluginPage } from './page.ts';
import { announce, BUILD, GENERATED, run, writeIfChanged } from './project.ts';
import { bundleCommand, bundleForQuickJs, embedInCpp } from './scripts.ts';

/** The tests build an installed package too. Through this cache, that compiles nothing twice. */
export function cachedCompiler(sourceFolder: string): Record<string, string> {
  const settings = [`CCACHE_DIR=${join(BUILD, 'ccache')}`, `CCACHE_BASEDIR=${sourceFolder}`, 'CCACHE_MAXSIZE=200M'];
  const launcher = ['env', ...settings, 'ccache'].join(';');
  return { CMAKE_C_COMPILER_LAUNCHER: launcher, CMAKE_CXX_COMPILER_LAUNCHER: launcher };
}

async function generateScript(entry: string, name: string): Promise<void> {
  const { script, data } = await bundleForQuickJs(entry);
  writeIfChanged(join(GENERATED, `${name}.js`), script);
  const definitions = [
    embedInCpp(script, 'script/embedded.h', 'script::embedded'),
    embedInCpp(data, 'script/embedded.h', 'script::embeddedData'),
  ];
  writeIfChanged(join(GENERATED, `${name}.cpp`), definitions.join(''));
}

/** The plugins and the test hosts once more, under sanitizers, in a folder that it returns. `build` must have run. */
export function buildSanitized(sanitizers: string): string {
  const folder = join(BUILD, `sanitize-${sanitizers.split(',')[0]}`);
  announce(`Compiling with -fsanitize=${sanitizers}`);
  const options = ['-DUPSTAGE_TEST_HOSTS=ON', `-DUPSTAGE_SANITIZERS=${sanitizers}`, '-DCMAKE_CXX_FLAGS=-O1'];
  run('cmake', ['-B', folder, '-G', 'Ninja', '--log-level=ERROR', ...options]);
  run('cmake', ['--build', folder, '--parallel', String(availableParallelism())]);
  return folder;
}

/** Makes the command, and what a native build for any system includes. */
export async function generate({ testHosts }: { testHosts: boolean }): Promise<void> {
  announce('Bundling the TypeScript');
  writeIfChanged(join(GENERATED, 'formulas.h'), formulasInCpp(dspFiles().flatMap(formulasIn)));
  await bundleCommand();
  await generateScript('dsp-ts/script.ts', 'script');
  if (testHosts) await generateScript('tests/hosts/faulty-script.ts', 'faulty-script');
  writeIfChanged(join(GENERATED, 'page.cpp'), embedInCpp(await pluginPage(), 'editor/page.h', 'editor::page'));
  writeIfChanged(join(GENERATED, 'tables.h'), cppTables());
}

/** Builds the command, the addon, both plugins and their editor. `cmakeOptions` go to cmake-js, as in `--CDNAME=value`. */
export async function build({
  testHosts,
  cmakeOptions = [],
}: {
  testHosts: boolean;
  cmakeOptions?: string[];
}): Promise<void> {
  await generate({ testHosts });
  announce('Compiling the plugins and the addon');
  const quiet = ['--log-level', 'error'];
  run('cmake-js', ['configure', ...quiet, `--CDUPSTAGE_TEST_HOSTS=${testHosts ? 'ON' : 'OFF'}`, ...cmakeOptions]);
  run('cmake-js', ['build', ...quiet, '--parallel', String(availableParallelism())]);
}
