import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { minisql, startMinisql, temporaryFolder } from './support/command.js';

const PEOPLE = "SELECT * FROM (VALUES (1, 'Ann'), (20, NULL), (3, '=1+1')) AS people(id, name)";
const printed = (...lines: string[]) => ({ stdout: `${lines.join('\n')}\n`, stderr: '', status: 0 });

describe('without a prompt', () => {
  test('prints tags, aligned tables and row counts', () => {
    expect(minisql(['-c', `CREATE TABLE t (a int); ${PEOPLE}`])).toEqual(
      printed(
        'CREATE TABLE',
        '┌────┬──────┐',
        '│ id │ name │',
        '├────┼──────┤',
        '│  1 │ Ann  │',
        '│ 20 │ NULL │',
        '│  3 │ =1+1 │',
        '└────┴──────┘',
        '3 rows',
      ),
    );
  });

  test('csv and json print only the rows, and csv guards formulas unless raw', () => {
    const input = `CREATE TABLE t (a int);\n${PEOPLE};`;
    expect(minisql(['--format', 'csv'], { input })).toEqual(printed('id,name', '1,Ann', '20,', "3,'=1+1"));
    expect(minisql(['--format', 'csv', '--raw'], { input }).stdout).toContain('\n3,=1+1\n');
    expect(JSON.parse(minisql(['--format', 'json'], { input }).stdout)).toEqual([
      { id: 1, name: 'Ann' },
      { id: 20, name: null },
      { id: 3, name: '=1+1' },
    ]);
  });

  test('runs -c and -f in order, and stops at the first error with its file and line', () => {
    const cwd = temporaryFolder();
    writeFileSync(
      join(cwd, 'a.sql'),
      'INSERT INTO t VALUES (1);\nSELECT b FROM t;\nINSERT INTO t VALUES (2);\n',
    );
    const { stdout, stderr, status } = minisql(['a.db', '-c', 'CREATE TABLE t (a int)', '-f', 'a.sql'], {
      cwd,
    });
    expect([stdout, status]).toEqual(['CREATE TABLE\nINSERT 0 1\n', 1]);
    expect(stderr).toContain(
      'ERROR 42703: column "b" does not exist\n --> a.sql:2:8\n2 | SELECT b FROM t\n  |        ^',
    );
    expect(minisql(['a.db', '--format', 'csv', '-c', 'TABLE t'], { cwd })).toEqual(printed('a', '1'));
    expect(readdirSync(cwd).sort()).toEqual(['a.db', 'a.sql']);
  });

  test('runs dot commands, and nothing after .exit', () => {
    const input = 'CREATE TABLE t (a int PRIMARY KEY);\n\n.tables\n\\di t\n.exit\nnot sql;';
    expect(minisql(['--format', 'csv'], { input })).toEqual(
      printed(
        'schema,name,type',
        'public,t,table',
        'table,name,kind,definition',
        't,t_pkey,primary key,btree (a)',
      ),
    );
  });

  test.each([
    [['-c', '.x'], "Unrecognized command '.x'"],
    [['-c', '.mode fancy'], '"fancy" is not one of table, record'],
    [['-c', 'selct 1'], 'Did you mean SELECT?'],
    [['-c', 'insert 1 ann ann@example.com'], "INSERT 1, 'ann' INTO users"],
    [['-c', "\\copy t from program 'ls'"], '0A000'],
    [['-f', 'missing.sql'], 'missing.sql'],
    [['dump', '--db', 'missing.db'], 'file "missing.db" does not exist'],
    [['server', 'start', '--port', '70000'], 'from 0 to 65535'],
  ])('%j fails with its cause, and leaves no file', (args, cause) => {
    const cwd = temporaryFolder();
    expect(minisql(args, { cwd })).toEqual({ stdout: '', stderr: expect.stringContaining(cause), status: 1 });
    expect(readdirSync(cwd)).toEqual([]);
  });

  test('a script that reads itself is stopped', () => {
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, 'loop.sql'), '.read loop.sql\n');
    expect(minisql(['-f', 'loop.sql'], { cwd }).stderr).toContain('ERROR 54000');
  });

  test('a closed pipe ends the command quietly', async () => {
    const child = startMinisql(['--format', 'csv', '-c', 'SELECT * FROM generate_series(1, 5000000)']);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
    expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  });

  test('SIGINT cancels the statement and closes the file', async () => {
    const folder = temporaryFolder();
    const child = startMinisql([join(folder, 'a.db'), '-c', 'CREATE TABLE t (a int); SELECT pg_sleep(60)']);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect((await once(child, 'exit'))[0]).toBe(130);
    expect(readdirSync(folder)).toEqual(['a.db']);
  });

  test('loads neither Ink nor React', () => {
    const coverage = temporaryFolder();
    minisql(['-c', 'select 1'], { env: { NODE_V8_COVERAGE: coverage } });
    const { result } = JSON.parse(readFileSync(join(coverage, readdirSync(coverage)[0]), 'utf8'));
    const loaded = result.map(({ url }) => url).join('\n');
    expect(loaded).toContain('/node_modules/commander/');
    expect(loaded).not.toMatch(/\/node_modules\/(ink|react|ws)\//);
  });
});

test('data goes in by import, and out by dump and .export', () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'Sales.csv'), 'Day;Unit Price\n03/04/2024;1,50\n');
  expect(minisql(['import', 'Sales.csv', '--db', 'a.db'], { cwd }).stderr).toContain('--date-order');
  expect(readdirSync(cwd)).toEqual(['Sales.csv']);
  expect(minisql(['import', 'Sales.csv', '--db', 'a.db', '--date-order', 'dmy'], { cwd }).status).toBe(0);
  const input = `${minisql(['dump', '--db', 'a.db'], { cwd }).stdout}
.import Sales.csv public.sales --date-order mdy
.export out.csv SELECT * FROM public.sales`;
  expect(minisql([], { cwd, input }).stdout).toContain('Wrote 2 rows to out.csv.');
  expect(readFileSync(join(cwd, 'out.csv'), 'utf8')).toBe(
    'day,unit_price\n2024-04-03,1.50\n2024-03-04,1.50\n',
  );
});

test("psql's \\copy writes and reads the client's files, and its lists work", () => {
  const cwd = temporaryFolder();
  const input = `CREATE TABLE t AS ${PEOPLE};
\\copy (SELECT * FROM t WHERE id > 1) TO 'some people.csv' CSV HEADER
\\copy t (id, name) from 'some people.csv' with (format csv, header)
\\copy t to ./all.tsv
CREATE FUNCTION twice(n int) RETURNS int LANGUAGE sql AS 'SELECT 2 * n';
\\df
\\l
\\du`;
  expect(minisql(['--format', 'csv'], { cwd, input }).stdout).toContain(
    'public,twice,n integer,integer\nname,state\nminisql,open\nname,rights\nminisql,superuser\n',
  );
  expect(readFileSync(join(cwd, 'all.tsv'), 'utf8')).toBe('1\tAnn\n20\t\\N\n3\t=1+1\n20\t\\N\n3\t=1+1\n');
});

test('verify passes a sound file and fails a damaged one', () => {
  const path = join(temporaryFolder(), 'a.db');
  minisql([path, '-c', '.demo']);
  expect(minisql(['verify', '--db', path]).status).toBe(0);
  const bytes = readFileSync(path);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(path, bytes);
  expect(minisql(['verify', '--db', path])).toMatchObject({
    stderr: expect.stringContaining('XX001'),
    status: 1,
  });
});

test('format rewrites a script with its comments, and leaves a broken one alone', () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'good.sql'), '-- one\nselect   1');
  writeFileSync(join(cwd, 'bad.sql'), 'select (1');
  expect(minisql(['format', '--check', 'good.sql'], { cwd }).status).toBe(1);
  const outcome = minisql(['format', '--write', 'bad.sql', 'good.sql'], { cwd });
  expect(outcome).toMatchObject({ stderr: expect.stringContaining('bad.sql:1:'), status: 1 });
  expect(readFileSync(join(cwd, 'good.sql'), 'utf8')).toBe('-- one\nSELECT 1;\n');
  expect(readFileSync(join(cwd, 'bad.sql'), 'utf8')).toBe('select (1');
});

test('every command has help with examples', () => {
  function check(path: string[]): number {
    const { stdout } = minisql([...path, '--help']);
    expect(stdout, path.join(' ')).toMatch(/Examples:\n {2}.*minisql/);
    const listed = /^Commands:\n(.*?)\n\n/ms.exec(stdout)?.[1].match(/(?<=^ {2})(?!help)\w+/gm) ?? [];
    return listed.reduce((count, name) => count + check([...path, name]), 1);
  }
  expect(check([])).toBeGreaterThanOrEqual(9);
});
