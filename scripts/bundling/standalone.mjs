// The engine starts a third sooner as one minified file than as ten packages: Node resolves each import
// between them through the file system, and compiles each character.
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderOf, root } from '../workspace.mjs';
import { deferParts } from './deferred.mjs';
import { inliningOptions } from './options.mjs';

/** These stay imports, because their classes and types must be the very ones that the server and the client see. */
const SHARED = ['@minisql/errors', '@minisql/types'];

/** The doors of each part of the engine that is compiled on first use. Nothing that is called for each row of a scan is a door. */
const DEFERRED_PARTS = [
  ['crypto/bcrypt'],
  ['crypto/hashes', 'crypto/scram/client', 'crypto/scram/server', 'crypto/scram/verifier'],
  ['engine/cluster/cluster-statements'],
  ['engine/statements/copy/copy-from', 'engine/statements/copy/copy-to'],
  ['engine/statements/explain'],
  ['executor/steps/window'],
  ['functions/groups'],
  ['parser/format/format'],
  ['parser/grammar/definition/object', 'parser/grammar/definition/relation'],
  ['planner/bind/write/change', 'planner/bind/write/insert', 'planner/bind/write/instead-of'],
  ['planner/planning/explain'],
  ['planner/ddl/plan-ddl', 'planner/ddl/verifications'],
  ['planner/system/functions/index'],
  ['planner/system/relations'],
  ['plpgsql/syntax/parse-body'],
  ['plpgsql/run/interpreter'],
  ['storage/durability/open'],
];

const sourcePath = (path) => join(root, 'packages', `${path.replace('/', '/src/')}.ts`);

function joinPackages(name) {
  return {
    name: 'join-packages',
    setup(builder) {
      builder.onResolve({ filter: /^#platform$/ }, ({ path, importer }) => {
        const folder = folderOf(importer);
        const owner = folder ? `@minisql/${basename(folder)}` : name;
        return { path: owner === name ? path : `${owner}/platform`, external: true };
      });
      builder.onResolve({ filter: /^@minisql\// }, ({ path }) => {
        if (SHARED.includes(path) || path.endsWith('/platform')) return { path, external: true };
        const [, folder, entry = 'index'] = path.split('/');
        return { path: sourcePath(`${folder}/${entry}`) };
      });
    },
  };
}

/** esbuild would repeat an external import for each module that has it, and Node would link every copy. */
const importSharedOnce = {
  name: 'import-shared-once',
  setup(builder) {
    builder.onResolve({ filter: /^@minisql\// }, ({ path, importer, namespace }) => {
      // An adapter is an entry point of its own, and would get a chunk to share with the others.
      const isAdapter = basename(dirname(importer)) === 'platform';
      return SHARED.includes(path) && namespace !== 'shared' && !isAdapter
        ? { path, namespace: 'shared' }
        : undefined;
    });
    builder.onLoad({ filter: /./, namespace: 'shared' }, async ({ path }) => {
      const built = await import(pathToFileURL(join(root, 'packages', basename(path), 'dist/index.js')));
      return { contents: `export { ${Object.keys(built)} } from '${path}';` };
    });
  },
};

/** Changes esbuild's options so that a package's other workspace dependencies are copied into its bundle. */
export async function standaloneOptions({ name }, base) {
  const options = {
    ...base,
    // The protocol's codec is the only user of msgpackr, and is shaken out.
    external: ['node:*', 'msgpackr'],
    plugins: [joinPackages(name)],
    minify: true,
    // Node prints the line of an uncaught error.
    lineLimit: 200,
  };
  if (name !== '@minisql/engine') return options;
  // The libraries that `crypto` copies into its own bundle are copied into this one too.
  Object.assign(options, inliningOptions(join(root, 'packages/crypto')));
  const parts = DEFERRED_PARTS.map((paths) => paths.map(sourcePath));
  return { ...options, plugins: [await deferParts(options, parts), importSharedOnce, ...options.plugins] };
}
