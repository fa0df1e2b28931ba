import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { packageFolders, root } from '../workspace.mjs';

/** A relative import, or one of another package of the workspace. */
const SPECIFIER = /(?<=\b(?:from |import ?\(?)['"])(?:\.|@minisql\/)[^'"]+/g;

/** A module is named `PACKAGE/PATH`, without an extension. */
function moduleFor(specifier, importer) {
  if (specifier.startsWith('.')) return posix.join(posix.dirname(importer), specifier.replace(/\.js$/, ''));
  const [, name, entry = 'index'] = specifier.split('/');
  return `${name}/${entry}`;
}

function declarationOf(module) {
  const [name, ...path] = module.split('/');
  const folder = packageFolders.find((each) => each.endsWith(`/${name}`));
  return readFileSync(`${join(root, folder, 'dist/types', ...path)}.d.ts`, 'utf8');
}

/** Copies the type declarations that the entry points need into one folder, linked by relative paths. */
export function copyDeclarations(entries, target) {
  const modules = new Set(entries.map(([folder, entry]) => `${posix.basename(folder)}/${entry}`));
  for (const module of modules) {
    const text = declarationOf(module).replace(SPECIFIER, (specifier) => {
      const imported = moduleFor(specifier, module);
      modules.add(imported);
      return `./${posix.relative(posix.dirname(module), imported)}.js`;
    });
    const file = join(target, `${module}.d.ts`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
  // TypeScript lets an ES module import CommonJS declarations, but not always the reverse.
  writeFileSync(join(target, 'package.json'), '{ "type": "commonjs" }\n');
}
