// Holds every package's source to the table of allowed imports, and keeps Node out of those that run in browsers.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { packageFolders, root } from './workspace.mjs';

const PLANNER_NEEDS = 'errors crypto lexer parser types functions catalog';

const ALLOWED = {
  'packages/errors': '',
  'packages/crypto': 'errors',
  'packages/lexer': 'errors',
  'packages/parser': 'errors lexer',
  'packages/types': 'errors',
  'packages/functions': 'errors types crypto',
  'packages/catalog': 'errors types parser',
  'packages/planner': PLANNER_NEEDS,
  'packages/storage': 'errors types',
  'packages/executor': 'errors crypto types functions catalog planner storage',
  'packages/plpgsql': 'errors lexer parser types',
  'packages/engine': `${PLANNER_NEEDS} planner storage executor plpgsql protocol`,
  'packages/protocol': 'errors types',
  'packages/client': 'errors types protocol crypto',
  'packages/pgwire': 'errors types',
  'packages/transfer': 'errors lexer types protocol',
  'apps/server': 'engine protocol pgwire crypto types errors',
  'apps/pg': 'engine server',
  'apps/tui': 'protocol transfer lexer parser errors',
  'apps/cli': null,
};

const mayUseNode = (file) => /^(apps|packages\/(pgwire|transfer))\/|\/src\/platform\/node/.test(file);

function problemWith(specifier, file, allowed) {
  if (specifier.startsWith('node:')) return mayUseNode(file) ? null : 'must run in a browser';
  const [scope, name, ...rest] = specifier.split('/');
  if (scope !== '@minisql') return null;
  if (!['', 'internal'].includes(rest.join('/'))) return "must go through one of the package's entry points";
  return allowed === null || allowed.split(' ').includes(name) ? null : 'is not allowed to';
}

const problems = [];
for (const folder of packageFolders) {
  if (!(folder in ALLOWED)) problems.push(`${folder} is not in the table`);
  const source = join(root, folder, 'src');
  for (const name of readdirSync(source, { recursive: true }).filter((each) => /\.tsx?$/.test(each))) {
    const file = relative(root, join(source, name)).replaceAll(sep, '/');
    for (const [, specifier] of readFileSync(join(root, file), 'utf8').matchAll(
      /\b(?:from|import)\s*\(?'([^']+)'/g,
    )) {
      const problem = problemWith(specifier, file, ALLOWED[folder] ?? null);
      if (problem) problems.push(`${file} imports ${specifier}, but ${problem}`);
    }
  }
}
console.log(
  problems.join('\n') || `The imports of ${packageFolders.length} packages are as the table allows.`,
);
process.exitCode = problems.length > 0 ? 1 : 0;
