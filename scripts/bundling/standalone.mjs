// The engine starts a third sooner as one minified file than as ten packages: Node resolves each import
// between them through the file system, and compiles each character.
import { basename } from 'node:path';
import { folderOf } from '../workspace.mjs';

/** These stay imports, because their classes and types must be the very ones that the server and the client see. */
const SHARED = ['@minisql/errors', '@minisql/types'];

/** The options that copy a package's other workspace dependencies, already built, into its bundle. */
export function standaloneOptions({ name }) {
  const keepPlatforms = {
    name: 'keep-platforms',
    setup(builder) {
      builder.onResolve({ filter: /^#platform$/ }, ({ path, importer }) => {
        const owner = `@minisql/${basename(folderOf(importer))}`;
        return { path: owner === name ? path : `${owner}/platform`, external: true };
      });
    },
  };
  return {
    // The protocol's codec is the only user of msgpackr, and is shaken out.
    external: ['node:*', 'msgpackr', ...SHARED],
    plugins: [keepPlatforms],
    minify: true,
    // Node prints the line of an uncaught error.
    lineLimit: 200,
  };
}
