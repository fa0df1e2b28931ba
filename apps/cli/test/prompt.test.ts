import { createHash } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from './support/command.js';
import { ctrl, KEY, Terminal } from './support/terminal.js';

test('runs a statement of several lines, under CI=true too, and leaves on Ctrl-D', async () => {
  const terminal = await Terminal.open([], { env: { CI: 'true' } });
  expect(terminal.text).toContain('.demo');
  terminal.type('\r');
  await terminal.expectText('db >\ndb >');
  expect(await terminal.run("select 'a;\rb' as x, -- no end;\r$$;$$ as y;")).toBe(
    [
      "db > select 'a;",
      ".. > b' as x, -- no end;",
      '.. > $$;$$ as y;',
      '┌───────┬───┐',
      '│ x     │ y │',
      '├───────┼───┤',
      '│ a;\\nb │ ; │',
      '└───────┴───┘',
      '1 row · TIME',
    ].join('\n'),
  );
  expect(terminal.raw).toContain('\x1b[35mselect\x1b[39m');
  expect(await terminal.run('.x')).toContain("Unrecognized command '.x'");
  terminal.type(ctrl('d'));
  expect(await terminal.exited).toBe(0);
});

test('shows the transaction in the prompt and a caret under an error, without colour under NO_COLOR', async () => {
  const terminal = await Terminal.open([], { env: { NO_COLOR: '1' } });
  await terminal.run('begin;');
  expect(await terminal.run('select nope;')).toBe(
    'db (txn) > select nope;\nERROR 42703: column "nope" does not exist\n1 | select nope\n  |        ^^^^',
  );
  expect(await terminal.run('select 1;')).toContain('commands ignored until end of\n  transaction block');
  expect(await terminal.run('rollback;')).toBe('db (failed) > rollback;\nROLLBACK · TIME');
  expect(terminal.raw.split('\x1b').filter((sequence) => /^\[[\d;]*m/.test(sequence))).toEqual([]);
});

test('edits with readline keys, and moves over a whole grapheme', async () => {
  const terminal = await Terminal.open();
  terminal.type(`one two three${ctrl('w')}${ctrl('a')}${ctrl('y')} ${KEY.delete}\x1bf${ctrl('k')}`);
  await terminal.expectInput('db > three ne');
  terminal.type(ctrl('_'));
  await terminal.expectInput('db > three ne two');
  terminal.type(`${ctrl('c')}日本e\u0301x${KEY.left}${KEY.backspace}${KEY.left}!`);
  await terminal.expectInput('db > 日!本x');
  expect(terminal.cursorColumn).toBe(8);
});

test('keeps its history on disk, without passwords, and searches it', async () => {
  const env = { MINISQL_HISTORY: join(temporaryFolder(), 'history') };
  const first = await Terminal.open([], { env });
  first.type("select 'apple';\rcreate user ann password 'hunter2';\rselect\r2;\r.exit\r");
  await first.exited;
  expect(readFileSync(env.MINISQL_HISTORY, 'utf8')).not.toContain('hunter2');
  expect(statSync(env.MINISQL_HISTORY).mode & 0o777).toBe(0o600);

  const second = await Terminal.open([], { env });
  second.type(KEY.up + KEY.up);
  await second.expectText(/db > select\n\.\. > 2;$/);
  expect(await second.run(`${ctrl('r')}APP`)).toContain('│ apple');
});

test('completes keywords, tables, columns and functions, fresh after DDL', async () => {
  const terminal = await Terminal.open();
  await terminal.run('create table orders (id int, total int, "Tax Rate" int);');
  terminal.type('sel\t* fr\tor\t o wh\to.t\t');
  await terminal.expectText(
    /db > select \* from orders o where o\.t\n +total +integer · orders\n +"Tax Rate" /,
  );
  terminal.type('\t\t\r = date_tr\t');
  await terminal.expectInput('db > select * from orders o where o."Tax Rate" = date_trunc(');
  terminal.type(
    `${ctrl('c')}alter table orders add note text;\rselect  from orders${ctrl('a')}\x1bf${KEY.right}note`,
  );
  terminal.type(`${KEY.backspace}\t`);
  await terminal.expectText(/note +text · orders\n +not +keyword/);
  terminal.type(`${ctrl('c')}${ctrl('c')}.desc\tor\t`);
  await terminal.expectInput('db > .describe orders');
});

test('takes a paste of 100 KB whole, and runs it only on Enter', async () => {
  const terminal = await Terminal.open();
  const body = Array.from({ length: 4000 }, (_, line) => `line\t${line}; naïve 日本語 text`).join('\n');
  expect(Buffer.byteLength(body)).toBeGreaterThan(100_000);
  terminal.paste(`select md5('${body}');\n`);
  await terminal.expectText('line 4,001 of 4,001');
  terminal.type('\r');
  await terminal.expectText(createHash('md5').update(body).digest('hex'));
});

test('lays the input out again when the terminal is resized', async () => {
  const terminal = await Terminal.open();
  const words = 'select alpha, bravo, charlie, delta, echo, foxtrot, golf';
  terminal.type(`${words}\rfrom t`);
  await terminal.expectInput('.. > from t');
  terminal.resize(40, 10);
  await terminal.expectText(
    /\n\ndb > select alpha, bravo, charlie,\n {5}delta, echo, foxtrot, golf\n\.\. > from t$/,
  );
  terminal.resize(200, 50);
  await terminal.expectText(`leave.\n\ndb > ${words}\n.. > from t`);
});

test('Ctrl-C cancels a running query and keeps the client', async () => {
  const terminal = await Terminal.open();
  terminal.type(
    'select count(*) from generate_series(1, 100000) a, generate_series(1, 10000000) b where a + b < 0;\r',
  );
  await terminal.expectText(/\d\.\d s · Ctrl-C cancels/);
  terminal.type(ctrl('c'));
  await terminal.expectText('ERROR 57014');
  await terminal.expectInput('db >');
  expect(await terminal.run('select 6 * 7;')).toContain('42');
});

test('shows the first rows of a long result in a viewer, and leaves them in the scrollback', async () => {
  const terminal = await Terminal.open();
  await terminal.run('begin;');
  terminal.type('select n from generate_series(1, 5000000) n;\r');
  await terminal.expectText(/rows 1–18 of [\d,]+\+/);
  terminal.type(` ${KEY.down}`);
  await terminal.expectText('rows 20–37');
  terminal.resize(60, 12);
  await terminal.expectText('rows 20–25');
  terminal.type('q');
  await terminal.expectText(
    /BEGIN[\s\S]*│ 20 │[\s\S]*│ 25 │\n└────┘\nstopped after [\d,]+ rows\n\ndb \(txn\) >$/,
  );
});

test('an import shows a progress bar, and takes it away', async () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'big.csv'), `n;amount\n${'1;1.234,5\n'.repeat(60_000)}`);
  const terminal = new Terminal(['import', 'big.csv', '--db', 'a.db'], { cwd });
  expect(await terminal.exited).toBe(0);
  await terminal.expectText(/^Cells are separated[^%]*Imported 60,000 rows into big\.$/);
  expect(terminal.raw).toMatch(/\d+%/);
});

test('.demo makes tables to describe, chart and explain', async () => {
  const terminal = await Terminal.open([], { cols: 200, rows: 50 });
  await terminal.run('.demo');
  expect(await terminal.run('\\d orders')).toContain('FOREIGN KEY (customer_id) REFERENCES customers(id)');
  expect(await terminal.run('.schema products')).toMatch(/CREATE TABLE (public\.)?products/);
  await terminal.run('select category, count(*) from products group by 1 order by 2 desc, 1;');
  expect(await terminal.run('.chart')).toMatch(/count by category\nblack +2 │█{80}\n[\s\S]*white +1 │█{40}$/);
  expect(await terminal.run('explain select * from orders join products p on p.id = product_id;')).toMatch(
    /├─ [\s\S]*└─ /,
  );
});
