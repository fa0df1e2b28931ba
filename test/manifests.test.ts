import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { manifestOf } from '../scripts/bundling/options.mjs';
import { packageFolders, root } from '../scripts/workspace.mjs';

const isLibrary = ([name]: [string, unknown]) => !name.startsWith('@minisql/');

test('the root depends on the libraries that its packages do, at the same versions', () => {
  const pins = (folder: string) =>
    Object.entries(manifestOf(join(root, folder)).dependencies)
      .filter(isLibrary)
      .map((pin) => pin.join('@'));
  expect(new Set(pins('.'))).toEqual(new Set(packageFolders.flatMap(pins)));
});

test.each(packageFolders)('%s has a README, and imports each of its dependencies', (folder) => {
  expect(existsSync(join(root, folder, 'README.md'))).toBe(true);
  const source = readdirSync(join(root, folder, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => readFileSync(join(root, folder, 'src', name), 'utf8'))
    .join('');
  const { dependencies } = manifestOf(join(root, folder));
  expect(Object.keys(dependencies).filter((name) => !new RegExp(`'${name}['/]`).test(source))).toEqual([]);
});
