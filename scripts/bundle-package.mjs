// Turns each named package's source into one file for each entry point, because Node loads a dozen
// modules many times faster than several hundred. Its `dependencies` stay imports, unless it is standalone.
// usage: node scripts/bundle-package.mjs [--standalone] FOLDER...
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { importsOf, inliningOptions, manifestOf, OUTPUT_OPTIONS } from './bundling/options.mjs';
import { standaloneOptions } from './bundling/standalone.mjs';

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { standalone: { type: 'boolean' } },
});

const ENTRY_POINTS = ['index', 'internal', 'main', 'browser', 'platform/node', 'platform/browser'];

function removeStaleFiles(folder, outputs) {
  const written = new Set(outputs.map((file) => resolve(file)));
  for (const name of readdirSync(folder)) {
    if (/\.c?js(\.map)?$/.test(name) && !written.has(resolve(folder, name))) rmSync(join(folder, name));
  }
}

async function bundle(folder) {
  const manifest = manifestOf(folder);
  const source = join(folder, 'src');
  const outdir = join(folder, 'dist');
  const separate = {
    ...OUTPUT_OPTIONS,
    entryPoints: ENTRY_POINTS.map((entry) => join(source, `${entry}.ts`)).filter(existsSync),
    outbase: source,
    outdir,
    external: [...importsOf(manifest), '#platform'],
    ...inliningOptions(folder),
  };
  const { metafile } = await build({
    ...(options.standalone ? await standaloneOptions(manifest, separate) : separate),
    sourcemap: 'linked',
    metafile: true,
  });
  removeStaleFiles(outdir, Object.keys(metafile.outputs));
}

// One package's failure must not end the process while another's files are half written.
for (const { status, reason } of await Promise.allSettled(folders.map(bundle))) {
  if (status === 'fulfilled') continue;
  // esbuild has printed its own errors.
  if (!reason.errors) console.error(reason);
  process.exitCode = 1;
}
