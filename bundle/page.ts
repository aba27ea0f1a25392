// The editor as one HTML file, with its script, styles and font inside.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import type { PackedMatrix } from '../dsp-ts/network/weights.ts';
import { formulasForEsbuild } from './formulas/loaders.ts';
import { ROOT } from './project.ts';

/** Its WebKit shows the editor on macOS 11. The `lib` of ui-webview/tsconfig.json goes with it. */
export const OLDEST_SAFARI = '14.1';

interface Bundle {
  readonly script: string;
  readonly styles: string;
}

export async function bundleForBrowser(
  entry: string,
  { plugins = [], ...options }: Pick<BuildOptions, 'define' | 'format' | 'plugins'> = {},
): Promise<Bundle> {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    plugins: [formulasForEsbuild, ...plugins],
    entryPoints: [entry],
    outdir: 'unused',
    write: false,
    bundle: true,
    minify: true,
    format: 'iife',
    target: `safari${OLDEST_SAFARI}`,
    loader: { '.woff2': 'dataurl' },
    ...options,
  });
  const textOf = (extension: string): string => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
  return { script: textOf('.js'), styles: textOf('.css') };
}

/** Its policy lets the page run its own scripts, and load nothing but what `allowed` adds. */
async function page({ script, styles }: Bundle, allowed = { script: '', connect: "'none'" }): Promise<string> {
  const scripts = [(await bundleForBrowser('ui-webview/start-guard.ts')).script, script];
  const hashes = scripts.map((text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`);
  const policy = [
    "default-src 'none'",
    `script-src ${hashes.join(' ')} ${allowed.script}`,
    `connect-src ${allowed.connect}`,
    "style-src 'unsafe-inline'",
    'font-src data:',
    'img-src data:',
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<title>Upstage</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body><script>${scripts.join('</script><script>')}</script></body>
</html>
`;
}

/** The editor builds the chain for its curves, but runs no model. With their weights, it would pass WebView2's 2 MB. */
const zeroWeights: Plugin = {
  name: 'zero-weights',
  setup({ onLoad }) {
    onLoad({ filter: /weights\.json$/ }, ({ path }) => {
      const matrices = Object.entries<PackedMatrix>(JSON.parse(readFileSync(path, 'utf8'))).map(
        ([name, { columns, steps, pairs }]) =>
          `${name}: { columns: ${columns}, steps: Array(${steps.length}).fill(0), pairs: '\\0'.repeat(${pairs.length}) }`,
      );
      return { contents: `export default { ${matrices.join()} };` };
    });
  },
};

export async function pluginPage(): Promise<string> {
  return page(await bundleForBrowser('ui-webview/plugin.ts', { plugins: [zeroWeights] }));
}

/** What stream/worklet-node.ts needs the bundler to fill in. */
export async function workletDefinition(): Promise<Record<string, string>> {
  return { WORKLET_SCRIPT: JSON.stringify((await bundleForBrowser('stream/worklet.ts')).script) };
}

export async function previewPage(worklet: Record<string, string>): Promise<string> {
  return page(await bundleForBrowser('ui-webview/preview/main.tsx', { define: worklet }), {
    script: 'blob:',
    connect: "'self'",
  });
}
