// Turns each named package's source into one file for each entry point, because Node loads a dozen
// modules many times faster than several hundred. Other packages stay imports.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const ENTRY_POINTS = ['index.ts', 'internal.ts', 'main.ts', 'platform/node.ts', 'platform/browser.ts'];

function bundle(folder) {
  const source = join(folder, 'src');
  return build({
    entryPoints: ENTRY_POINTS.map((entry) => join(source, entry)).filter(existsSync),
    outbase: source,
    outdir: join(folder, 'dist'),
    bundle: true,
    splitting: true,
    packages: 'external',
    external: ['#platform'],
    format: 'esm',
    platform: 'neutral',
    target: 'node20',
    sourcemap: 'linked',
    logLevel: 'warning',
  });
}

await Promise.all(process.argv.slice(2).map(bundle));
