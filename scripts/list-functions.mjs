// Writes docs/functions.md from the registry of a built checkout, or with --check fails if it is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtinFunctions, functionGroups } from '../packages/functions/dist/index.js';
import { builtins } from '../packages/planner/dist/internal.js';

const PAGE = join(import.meta.dirname, '../docs/functions.md');
const LINE_LENGTH = 110;
const HEAD = `# Functions and operators

Each has the arguments and the meaning that chapter 9 of PostgreSQL 15's manual gives it, but for the
[known differences](sql.md#differences-from-postgresql). Forms that are syntax, such as \`CASE\`, \`COALESCE\`,
\`GREATEST\` and \`CURRENT_DATE\`, work too and are not listed. An extension's names exist after
\`CREATE EXTENSION\`.

\`node scripts/list-functions.mjs\` generates this page from the registry.`;

const KIND_LABELS = {
  scalar: 'Functions',
  set: 'Set-returning',
  aggregate: 'Aggregates',
  orderedSet: 'With WITHIN GROUP',
  window: 'Window functions',
};

function labelOf({ name, kind, extension }) {
  return extension ?? (/^\w/.test(name) ? KIND_LABELS[kind] : 'Operators');
}

function wrap(words) {
  const lines = ['-'];
  for (const word of words) {
    if (lines.at(-1).length + word.length >= LINE_LENGTH) lines.push(' ');
    lines.push(`${lines.pop()} ${word}`);
  }
  return lines.join('\n');
}

function section([title, entries]) {
  const items = [...new Set(entries.map(labelOf))].sort().map((label) => {
    const names = new Set(entries.filter((entry) => labelOf(entry) === label).map(({ name }) => name));
    return wrap([`**${label}:**`, ...[...names].sort().map((name) => `\`${name}\``)]);
  });
  return `## ${title}\n\n${items.join('\n')}`;
}

const system = [...builtins.functionNames()]
  .flatMap((name) => builtins.functionsNamed(name))
  .filter((entry) => !builtinFunctions().includes(entry));
const groups = [...Object.entries(functionGroups()), ['Sessions, sequences and catalogs', system]];
const page = `${[HEAD, ...groups.map(section)].join('\n\n')}\n`;

if (!process.argv.includes('--check')) {
  writeFileSync(PAGE, page);
} else if (readFileSync(PAGE, 'utf8') !== page) {
  console.error('docs/functions.md is out of date: run node scripts/list-functions.mjs');
  process.exitCode = 1;
}
