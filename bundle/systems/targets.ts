// The systems that a release has binaries for: how each is built, and what goes out with it.

import { join } from 'node:path';
import { linux } from '../../cli/platform/system/linux.ts';
import { macos } from '../../cli/platform/system/macos.ts';
import { windows } from '../../cli/platform/system/windows.ts';
import { BUILD_PACKAGES, installPackages } from '../debian.ts';
import { BUILD } from '../project.ts';
import { crossBuild, WHOLE } from './cross-build.ts';
import { buildMacos, MACOS_PACKAGES } from './macos.ts';
import { zigFolder } from './macos-tools.ts';
import { buildWindows, webView2Files } from './windows.ts';

export type Settings = Readonly<Record<string, string>>;

export interface Target {
  /** As the command's `system.target`. */
  readonly name: string;
  /** Where `build` leaves the addon, the plugins and the self-test. */
  readonly folder: string;
  /** `settings` are CMake's. `generate` must have run. */
  build(settings: Settings): void;
  /** The files that `upstage install` copies. */
  readonly plugins: readonly string[];
  /** The terms of what only this system's binaries hold, by the names that they are given. */
  licences(): Record<string, string>;
}

export interface ArchivedTarget extends Target {
  readonly extension: '.tar.gz' | '.zip';
  readonly selfTest: string;
  /** In bundle/systems/install/. */
  readonly steps: string;
}

/** For this machine's processor. */
export const LINUX: ArchivedTarget = {
  name: linux.target,
  folder: join(BUILD, 'linux'),
  build(settings) {
    installPackages(BUILD_PACKAGES);
    crossBuild('linux', { settings: { ...WHOLE, ...settings } });
  },
  plugins: Object.keys(linux.pluginFolders()),
  licences: () => ({}),
  extension: '.tar.gz',
  selfTest: 'upstage-self-test',
  steps: 'linux.txt',
};

/** The addon alone: the editor's helper would need all of WebKitGTK for arm64. */
export const LINUX_ARM64: Target = {
  name: 'linux-arm64',
  folder: join(BUILD, 'linux-arm64'),
  build(settings) {
    installPackages(['g++-aarch64-linux-gnu']);
    crossBuild('linux-arm64', { settings: { ...WHOLE, UPSTAGE_PLUGINS: 'OFF', ...settings } });
  },
  plugins: [],
  licences: () => ({}),
};

export const WINDOWS: ArchivedTarget = {
  name: windows.target,
  folder: join(BUILD, 'windows-x64'),
  build: (settings) => buildWindows({ testHosts: false, settings }),
  plugins: Object.keys(windows.pluginFolders()),
  licences: () => ({
    'WebView2-LICENSE.txt': webView2Files().licence,
    'MinGW-w64-COPYRIGHT.txt': '/usr/share/doc/mingw-w64-common/copyright',
  }),
  extension: '.zip',
  selfTest: 'upstage-self-test.exe',
  steps: 'windows.txt',
};

export const MACOS: ArchivedTarget = {
  name: macos.target,
  folder: join(BUILD, macos.target),
  build(settings) {
    installPackages(MACOS_PACKAGES);
    buildMacos({ ...WHOLE, ...settings });
  },
  plugins: Object.keys(macos.pluginFolders()),
  licences: () => ({ 'libc++-LICENSE.txt': join(zigFolder(), 'lib', 'libcxx', 'LICENSE.TXT') }),
  extension: '.zip',
  selfTest: 'upstage-self-test',
  steps: 'macos.txt',
};

export const TARGETS: readonly Target[] = [LINUX, LINUX_ARM64, WINDOWS, MACOS];
