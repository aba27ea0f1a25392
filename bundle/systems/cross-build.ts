import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { announce, BUILD, ROOT, run } from '../project.ts';
import { sdkFolders } from './sdks.ts';

/** Nothing is edited between two such builds, and one file for each library compiles in a third of the time. */
export const WHOLE = {
  UPSTAGE_ADDON: 'ON',
  UPSTAGE_SELF_TEST: 'ON',
  CMAKE_UNITY_BUILD: 'ON',
  CMAKE_UNITY_BUILD_BATCH_SIZE: '0',
};

export interface CrossBuild {
  /** CMake's variables, such as `UPSTAGE_ADDON: 'ON'`. */
  readonly settings?: Readonly<Record<string, string>>;
  /** All by default. */
  readonly targets?: readonly string[];
}

/**
 * Builds on the pinned SDKs in build/SYSTEM/, and gives that folder. The compiler is that of
 * plugin-host/cmake/toolchains/SYSTEM.cmake, or this machine's for `linux`. `generate` must have run.
 */
export function crossBuild(system: string, { settings = {}, targets = [] }: CrossBuild = {}): string {
  const toolchain = join(ROOT, 'plugin-host', 'cmake', 'toolchains', `${system}.cmake`);
  if (system !== 'linux' && !existsSync(toolchain)) throw new Error(`there is no toolchain for ${system}`);
  const { vst3, clap } = sdkFolders();
  const variables = {
    CMAKE_BUILD_TYPE: 'Release',
    ...(system !== 'linux' && { CMAKE_TOOLCHAIN_FILE: toolchain }),
    UPSTAGE_VST3_SDK_DIR: vst3,
    UPSTAGE_CLAP_DIR: join(clap, 'include'),
    ...settings,
  };
  const folder = join(BUILD, system);
  announce(`Compiling for ${system}`);
  const definitions = Object.entries(variables).map(([name, value]) => `-D${name}=${value}`);
  run('cmake', ['-B', folder, '-G', 'Ninja', '--log-level=ERROR', '--no-warn-unused-cli', ...definitions]);
  const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL ?? String(availableParallelism());
  run('cmake', ['--build', folder, '--parallel', jobs, ...targets.flatMap((target) => ['--target', target])]);
  return folder;
}
