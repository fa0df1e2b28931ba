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
