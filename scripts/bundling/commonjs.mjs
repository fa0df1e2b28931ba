// Jest, and Node before 20.19, cannot `require` an ES module. Each module gets a `.cjs` twin for them. Other
// Nodes take the `module-sync` export, so a program that both imports and requires MiniSQL has one copy.
import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';

const twinOf = (file) => file.replace(/\.js$/, '.cjs');

/** Returns the files beside it that the module imports. */
async function convert(file) {
  const imported = [];
  const keepImports = {
    name: 'keep-imports',
    setup(builder) {
      builder.onResolve({ filter: /./ }, ({ kind, path, resolveDir }) => {
        if (kind === 'entry-point') return undefined;
        if (!path.startsWith('.')) return { path, external: true };
        imported.push(resolve(resolveDir, path));
        return { path: twinOf(path), external: true };
      });
    },
  };
  await build({
    entryPoints: [file],
    outfile: twinOf(file),
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    banner: { js: "'use strict';" },
    plugins: [keepImports],
    logLevel: 'warning',
  });
  return imported;
}

function requiredFiles(conditions) {
  if (typeof conditions !== 'object') return [];
  return Object.entries(conditions).flatMap(([condition, target]) =>
    condition === 'require' ? [target] : requiredFiles(target),
  );
}

/** The ES modules whose twins a path names. Its file name may be the pattern `*.cjs`. */
function originalsOf(path) {
  if (basename(path) !== '*.cjs') return [path.replace(/\.cjs$/, '.js')];
  const names = readdirSync(dirname(path)).filter((name) => name.endsWith('.js'));
  return names.map((name) => join(dirname(path), name));
}

/** Writes the files that a manifest names under the condition `require`, and those that they need. */
export async function addCommonJs(folder, { exports, imports }) {
  const entries = [exports, imports].flatMap(requiredFiles);
  const files = new Set(entries.flatMap((entry) => originalsOf(resolve(folder, entry))));
  for (const file of files) {
    for (const imported of await convert(file)) files.add(imported);
  }
}
