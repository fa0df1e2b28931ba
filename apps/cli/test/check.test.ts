import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { minisql, temporaryFolder } from './support/command.js';

const SCHEMA = 'CREATE TABLE pets (id int PRIMARY KEY, name text); INSERT INTO pets VALUES (1, $$Rex$$);';

function folderWith(files: Record<string, string>) {
  const cwd = temporaryFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

test('check draws errors and warnings in the order of the script, and exits with 1', () => {
  const cwd = folderWith({ 'schema.sql': SCHEMA, 'q.sql': 'DELETE FROM pets;\nSELECT nmae FROM pets;\n' });
  expect(minisql(['check', 'q.sql', '--schema', 'schema.sql'], { cwd })).toEqual({
    status: 1,
    stderr: '',
    stdout: `WARNING missing-where: DELETE without WHERE affects every row of "pets"
 --> q.sql:1:1
1 | DELETE FROM pets;
  | ^^^^^^^^^^^^^^^^
HINT: If that is meant, write WHERE true.

ERROR 42703: column "nmae" does not exist
 --> q.sql:2:8
2 | SELECT nmae FROM pets;
  |        ^^^^
HINT: Did you mean "name"?

1 error, 1 warning
`,
  });
});

test('a database, its dump and its metadata give the same JSON', () => {
  const cwd = temporaryFolder();
  minisql(['app.db', '-c', SCHEMA], { cwd });
  writeFileSync(join(cwd, 'dump.sql'), minisql(['dump', '--db', 'app.db'], { cwd }).stdout);
  writeFileSync(
    join(cwd, 'metadata.json'),
    minisql(['dump', '--db', 'app.db', '--metadata'], { cwd }).stdout,
  );
  for (const source of ['--db=app.db', '--schema=dump.sql', '--schema=metadata.json']) {
    const input = 'SELECT name FROM pets WHERE id = $1; TABLE pest';
    expect(JSON.parse(minisql(['check', source, '--format', 'json'], { cwd, input }).stdout)).toMatchObject({
      statements: [{ file: 'stdin', reads: ['public.pets'], parameters: ['integer'] }],
      warnings: [{ code: 'missing-semicolon', line: 1, lineColumn: 48 }],
      errors: [{ code: '42P01', message: 'relation "pest" does not exist' }],
    });
  }
});

test('warnings alone leave the exit code 0', () => {
  expect(minisql(['check'], { input: 'SELECT 1 = NULL;' }).status).toBe(0);
});

test.each([
  ['schema.sql', 'CREATE TABLE t (a nothing);', '--> schema.sql:1:19'],
  ['schema.json', '{"schemas": [', 'file "schema.json" is not valid JSON'],
  ['schema.json', '{"schemas": [{}]}', 'metadata.schemas[0].name must be a string'],
])('a mistake in %s is named', (name, text, message) => {
  const { status, stderr } = minisql(['check', '--schema', name], { cwd: folderWith({ [name]: text }) });
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});
