import { describeImport, importFile } from '@minisql/transfer';
import { describe, expect, test } from 'vitest';
import { database, failure, file, rows } from './support.js';

async function imported(content, options = {}, name = 't.csv', size = undefined) {
  const db = await database();
  const report = await importFile(db, file(name, content, size), options);
  const columns = report.createdColumns.map((column) => `${column.name} ${column.type}`).join(', ');
  return { columns, rows: await rows(db, `TABLE ${report.table}`) };
}

const CLEAN = 'Name,Zip Code,unitPrice,Born\nZoë,01234,1234.50,2024-03-14\n"a, ""b""\nc",99999,,2024-03-04\n';
const PEOPLE = {
  columns: 'name text, zip_code text, unit_price numeric, born date',
  rows: [
    ['Zoë', '01234', '1234.50', '2024-03-14'],
    ['a, "b"\nc', '99999', null, '2024-03-04'],
  ],
};
const GERMAN =
  'Name;Zip Code;unitPrice;Born\r\nZoë;01234;1.234,50;14.03.2024\r\n"a, ""b""\nc";99999;;04.03.2024\r\n';

describe('files as people save them', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'Windows-1252': Buffer.from(CLEAN, 'latin1'),
      'CR line breaks': CLEAN.replaceAll('\n', '\r'),
      'no last line break': CLEAN.trimEnd(),
      'a German spreadsheet': GERMAN,
      'a sep= line': `sep=;\r\n${GERMAN}`,
      tabs: GERMAN.replaceAll(';', '\t'),
      'a title': `Staff list\nAs of,2024-05-01\n\n${CLEAN}`,
      'a padded title': `Staff list,,,\n,,,\n${CLEAN}`,
      'empty rows': `\n${CLEAN.replace('14\n', '14\n\n,,,\n')},,,\n`,
      'an empty last column': GERMAN.replaceAll('\r\n', ';\r\n'),
      'spaces after commas': CLEAN.replace(/,(?! )/g, ', '),
      'thousands separators': CLEAN.replace('1234.50', '"1,234.50"'),
      'month first': CLEAN.replace('2024-03-14', '3/14/2024').replace('2024-03-04', '3/4/2024'),
      'names of months': CLEAN.replace('2024-03-14', '"March 14, 2024"').replace('2024-03-04', '04-Mar-24'),
      'a currency sign': CLEAN.replace('1234.50', '"$1,234.50"'),
      'quotes around every cell': CLEAN.replace(/"a,.*?c"|[^,\n]+|(?<=,)(?=,)/gs, (cell) =>
        cell[0] === '"' ? cell : `"${cell}"`,
      ),
      'N/A': CLEAN.replace('99999,', '99999,N/A'),
    }),
  )('%s', async (_, content) => {
    expect(await imported(content)).toEqual(PEOPLE);
    expect(await imported(content, {}, 't.csv', 3)).toEqual(PEOPLE);
  });

  test('the report says what was detected', async () => {
    const content = Buffer.from(`Staff\r\n${GERMAN};;;\r\n`, 'latin1');
    expect(describeImport(await importFile(await database(), file('in/My Staff.csv', content)))).toEqual([
      'The file was read as Windows-1252, a guess since it is not UTF-8 (--encoding names another).',
      'Cells are separated by semicolons.',
      'The header is on line 2, below the title "Staff" (--skip-lines says otherwise).',
      'Skipped 1 empty row.',
      'Column "unit_price": read "1.234,50" as 1234.50.',
      'Column "born": read "14.03.2024" as 2024-03-14.',
      'Created table my_staff (name text, zip_code text, unit_price numeric, born date).',
      'Imported 2 rows into my_staff.',
    ]);
  });

  test('headings become distinct names that need no quotes', async () => {
    const { columns } = await imported('ID,id,,Größe (m),2024,HTTPStatus,xmin\nx,x,x,x,x,x,x\n');
    const names = ['id', 'id_2', 'column_3', 'größe_m', '_2024', 'http_status', 'xmin_'];
    expect(columns).toBe(names.map((name) => `${name} text`).join(', '));
  });

  test('a quote in TSV that opens no quoted cell is a character', async () => {
    expect((await imported('a\tb\n"Hi" she said\t1\nx\t2\n', {}, 't.tsv')).rows).toEqual([
      ['"Hi" she said', '1'],
      ['x', '2'],
    ]);
  });
});

describe('types', () => {
  test.each([
    ['integer', '-2147483648', '-2147483648'],
    ['bigint', '2147483648', '2147483648'],
    ['numeric', '9223372036854775808', '9223372036854775808'],
    ['numeric', '0.10', '0.10'],
    ['double precision', '1.5E+3', '1500'],
    ['text', '007', '007'],
    ['text', '+4930123', '+4930123'],
    ['text', '\\.', '\\.'],
  ])('a last value makes a long column of integers %s: %s', async (type, last, stored) => {
    const result = await imported(`n\n${'12\n'.repeat(2000)}${last}\n`, {}, 't.csv', 1024);
    expect([result.columns, result.rows.length, result.rows.at(-1)]).toEqual([`n ${type}`, 2001, [stored]]);
  });

  test.each([
    ['boolean', 'TRUE', 't'],
    ['timestamp', '25/12/2024 1:30 PM', '2024-12-25 13:30:00'],
    ['timestamptz', '2024-03-04T05:06:07+02:00', '2024-03-04 03:06:07+00'],
    ['date', '4. März 2024', '2024-03-04'],
    ['time', '9:30', '09:30:00'],
    ['numeric', '1,5', '1.5'],
    ['numeric', '(12.75)', '-12.75'],
    ['numeric', '12.75-', '-12.75'],
    ['integer', '($12)', '-12'],
    ['numeric', '-1,5 €', '-1.5'],
    ['double precision', '-inf', '-Infinity'],
    ['text', '(212)', '(212)'],
    ['text', '12%', '12%'],
    ['text', '1.2.10', '1.2.10'],
    ['text', 'NA', 'NA'],
  ])('%s: %s', async (type, value, stored) => {
    expect(await imported(`v\n${value}\n`)).toEqual({ columns: `v ${type}`, rows: [[stored]] });
  });

  test.each([
    ['a,b\nx,$1\ny,€2\n', 'line 3 has "€2"'],
    ['a,b\nx,kg\ny,2\nz,3\n', 'line 2 has "kg"'],
  ])('the report says why a column of numbers is text: %j', async (content, reason) => {
    const { findings } = await importFile(await database(), file('t.csv', content));
    expect(findings.slice(1)).toEqual([`Column "b" is text, because ${reason}.`]);
  });

  test('plain and respelled rows can alternate, wherever the chunks end', async () => {
    const amounts = Array.from({ length: 9000 }, (_, row) =>
      row % 1700 === 1699 ? `"1,${(row % 900) + 100}.5"` : `${row}.5`,
    );
    const content = `n,note\r\n${amounts.map((amount, row) => `${amount},"a\n${row}"\r\n`).join('')}`;
    const expected = amounts.map((amount, row) => [amount.replace(/[",]/g, ''), `a\n${row}`]);
    for (const size of [997, 40_000])
      expect((await imported(content, {}, 't.csv', size)).rows).toEqual(expected);
  });

  test('without inference every value is kept letter for letter', async () => {
    expect(await imported('a,b,c,d\r\n 1.0 ,"",,"x\r\ny"\r\n', { inferTypes: false })).toEqual({
      columns: 'a text, b text, c text, d text',
      rows: [[' 1.0 ', '', null, 'x\r\ny']],
    });
  });

  test('a chosen text means NULL', async () => {
    const { rows: values } = await imported('a,b\n1,x\n-99,-99\n', { nullText: '-99' });
    expect(values.at(-1)).toEqual([null, null]);
  });
});

describe('a file that can be read in two ways', () => {
  test.each([
    ['d\n03/04/2024\n', '--date-order dmy', { dateOrder: 'dmy' }, ['2024-04-03']],
    ['d\n03/04/2024\n', '--date-order mdy', { dateOrder: 'mdy' }, ['2024-03-04']],
    ['a;b\n1.234;x\n', '--decimal ,', { decimal: ',' }, ['1234', 'x']],
    ['7,x\n', '--no-header', { header: false }, ['7', 'x']],
    [
      Buffer.from('a\n\xcf\xf0\xe8\xe2\xe5\xf2\n', 'latin1'),
      '--encoding',
      { encoding: 'cp1251' },
      ['Привет'],
    ],
  ])('%j is refused, and %s settles it', async (content, flag, options, row) => {
    expect((await failure(imported(content))).hint).toContain(flag);
    expect((await imported(content, options)).rows).toEqual([row]);
  });

  test('is settled by another column', async () => {
    const { rows: values } = await imported('a;b;c;d\n1.234;0,5;03/04/2024;30/04/2024\n');
    expect(values).toEqual([['1234', '0.5', '2024-04-03', '2024-04-30']]);
  });

  test('damaged UTF-8 is not taken for Windows-1252', async () => {
    const content = Buffer.concat([Buffer.from('a\nZoë\n'), Buffer.from([0xe9, 0x0a])]);
    expect((await failure(imported(content))).message).toBe(
      't.csv, line 3: invalid byte 0xe9 for encoding UTF-8',
    );
  });
});

describe('an existing table', () => {
  const TABLE = `CREATE TABLE t (id int PRIMARY KEY, "fullName" text, born date, pay numeric DEFAULT 5);
    INSERT INTO t (id) VALUES (1)`;

  test('is filled by heading, or in order if there is no header', async () => {
    const db = await database(TABLE);
    await importFile(db, file('t.csv', 'Born;Full Name;ID;\n31.01.2024;007;02;\n'));
    await importFile(db, file('other.csv', '3;Cy;;1,5\n'), { table: 'public.T' });
    expect(await rows(db, 'SELECT * FROM t WHERE id > 1 ORDER BY id')).toEqual([
      ['2', '007', '2024-01-31', '5'],
      ['3', 'Cy', null, '1.5'],
    ]);
  });

  test.each([
    [
      'id,full_name\n2,"a\nb"\n\n3,c\nx,d\n',
      'line 6, column "id": invalid input syntax for type integer: "x"',
    ],
    [
      'id,born\n2,\n3,30/02/2024\n',
      'line 3, column "born": date/time field value out of range: "2024-02-30"',
    ],
    [
      'id,born\n2,13/01/2024\n3,01/13/2024\n',
      'line 3, column "born": "01/13/2024" is written with the month first',
    ],
    ['id\n2\n\n1\n', 'line 4: duplicate key value violates unique constraint "t_pkey"'],
    ['id,pay\n2,1\n3\n', 'line 3, column "pay": the row ends after 1 cell of 2'],
    ['id,pay\n2,1\n3,1,9\n', 'line 3: cell 3, "9", belongs to no column'],
    ['id,pay\n2,1\n3,"1\n4,1\n', 'line 3: the quote that opens cell 2 is never closed'],
    ['id,pai\n2,1\n', 'line 1: table t has no column "pai"'],
  ])('gets nothing from %j', async (content, message) => {
    const db = await database(TABLE);
    expect((await failure(importFile(db, file('t.csv', content)))).message).toContain(`t.csv, ${message}`);
    expect(await rows(db, 'SELECT id FROM t')).toEqual([['1']]);
  });
});

test('a failure leaves no new table, and an open transaction goes on', async () => {
  const db = await database('BEGIN');
  await failure(importFile(db, file('bad.csv', 'd\n2024-02-30\n')));
  await importFile(db, file('good.csv', 'd\n2024-02-29\n'));
  expect(db.transactionStatus).toBe('open');
  expect(await rows(db, 'TABLE good')).toEqual([['2024-02-29']]);
  expect(await failure(db.query('TABLE bad'))).toMatchObject({ code: '42P01' });
});

test('an import can be cancelled while it loads', async () => {
  const db = await database('CREATE TABLE t (n int)');
  const controller = new AbortController();
  const onProgress = ({ bytes, totalBytes }) => bytes > totalBytes / 2 && controller.abort();
  const source = file('t.csv', `n\n${'1\n'.repeat(500)}`, 100);
  expect(await failure(importFile(db, source, { signal: controller.signal, onProgress }))).toMatchObject({
    code: '57014',
  });
  expect(await rows(db, 'TABLE t')).toEqual([]);
});

describe('JSON', () => {
  const objects = [
    '{"ID": 12345678901234567890, "zip": "123", "at": "2024-03-04", "ok": true, "tags": ["a,}"], "mixed": 1}',
    '{"mixed": "x\\n", "ID": 1.10, "tags": "b", "ok": null, "late": ""}',
  ];

  test.each([
    ['t.json', `[\n${objects.join(',\n')}\n]`],
    ['t.jsonl', `${objects.join('\r\n\r\n')}\r\n`],
    ['t', objects.join('\n')],
  ])('%s keeps kinds and digits', async (name, content) => {
    expect(await imported(content, {}, name, 5)).toEqual({
      columns: 'id numeric, zip text, at date, ok boolean, tags jsonb, mixed text, late text',
      rows: [
        ['12345678901234567890', '123', '2024-03-04', 't', '["a,}"]', '1', null],
        ['1.10', null, null, null, '"b"', 'x\n', ''],
      ],
    });
  });

  test('arrays fill array columns', async () => {
    const db = await database('CREATE TABLE t (a text[], b int[])');
    await importFile(db, file('t.json', '[{"a": ["[\\"\\u00e9", null], "b": [[1], [2]]}]'));
    expect(await rows(db, 'TABLE t')).toEqual([['{"[\\"é",NULL}', '{{1},{2}}']]);
  });

  test.each([
    ['{"a": 1}\n{"a": 2,}\n', 2],
    ['{"a": 1}\n\n{"a": "x}\n{"a": 3}\n', 3],
    ['[{"a": 1},\n2]', 2],
    ['[\n{"a": 1}', 2],
  ])('%j is refused by line', async (content, line) => {
    expect((await failure(imported(content, {}, 't.json'))).message).toContain(`line ${line}: invalid JSON`);
  });
});
