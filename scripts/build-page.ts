import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Packs the page of `explore` into the files that its server sends, so that it needs no network. */
export async function buildPage(from: string, to: string): Promise<void> {
  const licence = readFileSync('node_modules/preact/LICENSE', 'utf8');
  await build({
    entryPoints: ['index.html', 'icon.svg', 'main.tsx', 'style.css'].map((name) => join(from, name)),
    outdir: to,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    loader: { '.html': 'copy', '.svg': 'copy' },
    banner: { js: `/* This file includes Preact.\n\n${licence}*/` },
  });
}
