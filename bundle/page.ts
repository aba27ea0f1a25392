// The editor as one HTML file, with its script, styles and font inside.

import { createHash } from 'node:crypto';
import { type BuildOptions, buildSync } from 'esbuild';
import { ROOT } from './project.ts';

function bundleForBrowser(entry: string, define: BuildOptions['define'] = {}): { script: string; styles: string } {
  const { outputFiles } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outdir: 'unused',
    write: false,
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    loader: { '.woff2': 'dataurl' },
    define,
  });
  const textOf = (extension: string): string => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
  return { script: textOf('.js'), styles: textOf('.css') };
}

/** Its policy lets the page run its own script, and load nothing but what `allowed` adds. */
function page(
  { script, styles }: ReturnType<typeof bundleForBrowser>,
  allowed = { script: '', connect: "'none'" },
): string {
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${hash}' ${allowed.script}`,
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
<body><script>${script}</script></body>
</html>
`;
}

export function pluginPage(): string {
  return page(bundleForBrowser('ui-webview/plugin.ts'));
}

export function previewPage(): string {
  const WORKLET_SCRIPT = JSON.stringify(bundleForBrowser('ui-webview/preview/worklet.ts').script);
  return page(bundleForBrowser('ui-webview/preview/main.tsx', { WORKLET_SCRIPT }), {
    script: 'blob:',
    connect: "'self'",
  });
}
