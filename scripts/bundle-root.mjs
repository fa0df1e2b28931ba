// Joins the built packages into dist/, the one package `minisql` that a tarball or a git URL installs.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { addCommonJs } from './bundling/commonjs.mjs';
import { copyDeclarations } from './bundling/declarations.mjs';
import { importsOf, manifestOf, OUTPUT_OPTIONS } from './bundling/options.mjs';
import { folderOf, packageFolders, root } from './workspace.mjs';

/** The files of dist/, and the package and the entry point that each is made from. */
const LIBRARIES = {
  index: ['apps/cli', 'index'],
  browser: ['apps/cli', 'browser'],
  pg: ['apps/pg', 'index'],
  parser: ['packages/parser', 'index'],
  planner: ['packages/planner', 'index'],
};
const COMMAND = { minisql: ['apps/cli', 'main'] };

const nameOf = (folder) => folder.split('/')[1];

const adapters = packageFolders
  .filter((folder) => existsSync(join(root, folder, 'dist/platform')))
  .flatMap((folder) =>
    ['node', 'browser'].map((platform) => [
      `${platform}/${nameOf(folder)}`,
      [folder, `platform/${platform}`],
    ]),
  );

/** Each package has its own `#platform`. In one package they become `#platform/NAME`. */
const namePlatforms = {
  name: 'name-platforms',
  setup(builder) {
    builder.onResolve({ filter: /^(#|@minisql\/\w+\/)platform$/ }, ({ path, importer }) => {
      const owner = path === '#platform' ? folderOf(importer) : path;
      return { path: `#platform/${nameOf(owner)}`, external: true };
    });
  },
};

const manifest = manifestOf(root);
const outdir = join(root, 'dist');
const entries = [...Object.entries({ ...LIBRARIES, ...COMMAND }), ...adapters];

rmSync(outdir, { recursive: true, force: true });
await build({
  ...OUTPUT_OPTIONS,
  entryPoints: entries.map(([out, [folder, entry]]) => ({
    out,
    in: join(root, folder, 'dist', `${entry}.js`),
  })),
  outdir,
  external: importsOf(manifest),
  minifyWhitespace: true,
  lineLimit: 200,
  plugins: [namePlatforms],
});
await addCommonJs(root, manifest);
copyDeclarations(Object.values(LIBRARIES), join(outdir, 'types'));
