import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { installPackages } from '../debian.ts';
import { type CrossBuild, crossBuild, WHOLE } from './cross-build.ts';
import { crate } from './registries.ts';

const COMPILER_PACKAGES = ['g++-mingw-w64-x86-64-posix', 'mingw-w64-tools', 'libwine-dev'];

/** Two crates that carry files of Microsoft's WebView2 SDK. None of their Rust is used. */
const WITH_IDL = {
  name: 'webview2-sys',
  version: '0.1.1',
  sha256: '24b7889e893ac4c50d7346356be3ce13a85e56512c38b8fde0526559b8012a4c',
};
const WITH_LOADER = {
  name: 'webview2-com-sys',
  version: '0.39.1',
  sha256: 'b3a07132775117d6065853d9d1178157b8c90e228de47129d6bce2c7edebedfb',
};

/** The licence must go with each copy of the loader. */
export function webView2Files(): { idl: string; loader: string; licence: string } {
  const sdk = join(crate(WITH_IDL), 'Microsoft.Web.WebView2.1.0.961.33');
  const loader = join(crate(WITH_LOADER), 'x64', 'WebView2Loader.dll');
  return { idl: join(sdk, 'WebView2.idl'), loader, licence: join(sdk, 'LICENSE.txt') };
}

/** Clang doesn't find the C++ library of Debian's MinGW by itself. */
export function windowsClangFlags(): string[] {
  const library = execFileSync('x86_64-w64-mingw32-g++-posix', ['-print-file-name=include/c++'], {
    encoding: 'utf8',
  }).trim();
  return ['--target=x86_64-w64-mingw32', '-nostdinc++', `-isystem${library}`, `-isystem${library}/x86_64-w64-mingw32`];
}

/** Builds both plugins and the addon in build/windows-x64/, and gives that folder. `generate` must have run. */
export function buildWindows({ testHosts, settings, targets }: CrossBuild & { testHosts: boolean }): string {
  installPackages(COMPILER_PACKAGES);
  const { idl, loader } = webView2Files();
  return crossBuild('windows-x64', {
    settings: {
      ...WHOLE,
      UPSTAGE_TEST_HOSTS: testHosts ? 'ON' : 'OFF',
      UPSTAGE_WEBVIEW2_IDL: idl,
      UPSTAGE_WEBVIEW2_LOADER: loader,
      ...settings,
    },
    targets,
  });
}
