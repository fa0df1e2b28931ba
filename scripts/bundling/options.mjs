import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** What a package's bundle may import. Anything else that cannot be resolved fails the build. */
export function importsOf({ dependencies, peerDependencies }) {
  return ['node:*', ...Object.keys({ ...dependencies, ...peerDependencies })];
}

export const OUTPUT_OPTIONS = {
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'node20',
  logLevel: 'warning',
};

/** The licences of the libraries that are copied into the bundle, which must travel with them. */
function notices(folder, libraries) {
  const licenceOf = (name) => readFileSync(join(folder, 'node_modules', name, 'LICENSE'), 'utf8');
  const text = libraries.map((name) => `/*! This file includes ${name}.\n\n${licenceOf(name)}*/`).join('\n');
  // One character outside ASCII makes V8 decode the whole file into two bytes a character.
  return text.replace(/[“”]/g, '"');
}

/** The options that copy a package's `inlinedDependencies` into a bundle. */
export function inliningOptions(folder) {
  const inlined = manifestOf(folder).inlinedDependencies ?? [];
  // A library's browser build is the one that needs nothing of Node, and so runs in both.
  return inlined.length === 0 ? {} : { platform: 'browser', banner: { js: notices(folder, inlined) } };
}
