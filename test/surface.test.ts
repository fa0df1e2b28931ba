// What surface.txt lists is promised for good. To add to it: npm test -- test/surface --update
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { root } from '../scripts/workspace.mjs';

const ENTRY_POINTS = {
  minisql: 'apps/cli/src/index.ts',
  'minisql, in a browser': 'apps/cli/src/browser.ts',
  'minisql/parser, @minisql/parser': 'packages/parser/src/index.ts',
  'minisql/planner, @minisql/planner': 'packages/planner/src/index.ts',
  'minisql/pg, @minisql/pg': 'apps/pg/src/index.ts',
  '@minisql/engine': 'packages/engine/src/index.ts',
  '@minisql/client': 'packages/client/src/index.ts',
  '@minisql/server': 'apps/server/src/index.ts',
};

/** The interfaces that users call, fill in or read. */
const INTERFACES = {
  'packages/protocol/src/connection.ts': [
    'Connection',
    'QueryOptions',
    'Result',
    'Field',
    'RowStream',
    'Notice',
  ],
  'packages/engine/src/database.ts': ['Database', 'OpenOptions'],
  'packages/errors/src/sql-error.ts': ['SqlErrorFields'],
  'packages/client/src/address.ts': ['ConnectOptions'],
  'apps/server/src/options.ts': ['ServeOptions'],
  'apps/server/src/serve.ts': ['Server'],
  'packages/planner/src/analyze/analysis.ts': ['Analysis', 'StatementAnalysis'],
  'packages/planner/src/analyze/schema/metadata.ts': [
    'Metadata',
    'SchemaMetadata',
    'TableMetadata',
    'ColumnMetadata',
  ],
};

const sourceOf = (file: string) => readFileSync(join(root, file), 'utf8');
const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);

/** Read from the source, because types leave no trace in the built files. */
function exportsOf(file: string): string[] {
  const source = sourceOf(file);
  const listed = found(source, /^export (?:type )?\{([^}]*)\}/gm).flatMap((list) =>
    found(list, /(\w+)\s*(?:,|$)/g),
  );
  const declared = found(source, /^export (?:async )?(?:function|class|const|type|interface) (\w+)/gm);
  const passedOn = found(source, /^export (?:type )?\* from '(.+)\.js'/gm).flatMap((path) =>
    exportsOf(join(dirname(file), `${path}.ts`)),
  );
  return [...listed, ...declared, ...passedOn].sort();
}

function membersOf(file: string, name: string) {
  const [body] = found(sourceOf(file), new RegExp(`^export interface ${name}\\b.*\\n([^]*?)^}`, 'gm'));
  return found(body, /^ {2}(?:readonly )?(\w+\??)/gm).sort();
}

const section = (title: string, names: string[]) =>
  `${title}\n${names.map((name) => `  ${name}\n`).join('')}`;

async function commandSections(words: string[]): Promise<string[]> {
  const args = [join(root, 'apps/cli/dist/main.js'), ...words, '--help'];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  const part = (heading: string) => stdout.split(`\n${heading}:\n`)[1]?.split('\n\n')[0] ?? '';
  const flags = found(part('Options'), /^ {2}((?:-\w, )?--[\w-]+)/gm);
  const commands = found(part('Commands'), /^ {2}(\w+)/gm).filter((name) => name !== 'help');
  const inner = await Promise.all(commands.sort().map((name) => commandSections([...words, name])));
  return [section(['$ minisql', ...words].join(' '), flags.sort()), ...inner.flat()];
}

test('the public names and flags are those of the snapshot', async () => {
  const sections = [
    ...Object.entries(ENTRY_POINTS).map(([title, file]) => section(title, exportsOf(file))),
    ...Object.entries(INTERFACES).flatMap(([file, names]) =>
      names.map((name) => section(`interface ${name}`, membersOf(file, name))),
    ),
    ...(await commandSections([])),
  ];
  await expect(sections.join('\n')).toMatchFileSnapshot('surface.txt');
});
