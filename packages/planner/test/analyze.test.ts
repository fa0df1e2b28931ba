import { analyze } from '@minisql/planner';
import { describe, expect, test } from 'vitest';

const SCHEMA = `
  CREATE TABLE authors (id serial PRIMARY KEY, name varchar(40) NOT NULL, mentor integer);
  CREATE TABLE books (id bigint PRIMARY KEY, author integer NOT NULL REFERENCES authors, price numeric(6,2));`;

const only = (sql, schema = SCHEMA) => {
  const { statements, errors } = analyze(sql, schema);
  expect(errors).toEqual([]);
  return statements.at(-1);
};

describe('what a statement does', () => {
  test('a query has its tables, expanded columns, conditions, result and parameters', () => {
    expect(
      only(
        'SELECT a.*, price * 2 AS twice FROM authors a JOIN books b ON b.author = a.id WHERE name = $1 AND price > $2;',
      ),
    ).toMatchObject({
      kind: 'select',
      reads: ['public.authors', 'public.books'],
      writes: [],
      columns: [
        'public.books.author',
        'public.authors.id',
        'public.authors.name',
        'public.authors.mentor',
        'public.books.price',
      ],
      conditions: ['name = $1', 'price > $2', 'b.author = a.id'],
      result: [
        { name: 'id', type: 'integer' },
        { name: 'name', type: 'character varying(40)' },
        { name: 'mentor', type: 'integer' },
        { name: 'twice', type: 'numeric' },
      ],
      parameters: ['text', 'numeric'],
    });
  });

  test('writes in WITH count as writes', () => {
    const sql = `WITH gone AS (DELETE FROM books WHERE id = $1 RETURNING author)
      UPDATE authors SET mentor = NULL WHERE id IN (SELECT author FROM gone);`;
    expect(only(sql)).toMatchObject({
      reads: [],
      writes: ['public.books', 'public.authors'],
      result: [],
      parameters: ['bigint'],
    });
    expect(only(sql).columns).toContain('public.authors.mentor');
  });

  test.each([
    ['COPY books (id) FROM STDIN;', { reads: [], writes: ['public.books'], columns: ['public.books.id'] }],
    ['COPY (SELECT name FROM authors) TO STDOUT;', { reads: ['public.authors'], writes: [] }],
    ['PREPARE p (bigint) AS SELECT $1 AS n; EXECUTE p (1);', { result: [{ name: 'n', type: 'bigint' }] }],
    ["CREATE PROCEDURE p(d date) LANGUAGE sql AS ''; CALL p($1);", { parameters: ['date'] }],
    ['BEGIN; DROP TABLE books; ROLLBACK; TABLE books;', { reads: ['public.books'] }],
    [
      'BEGIN; SAVEPOINT s; DROP TABLE books; ROLLBACK TO s; COMMIT; TABLE books;',
      { reads: ['public.books'] },
    ],
    [
      "CREATE TYPE e AS ENUM (); ALTER TYPE e ADD VALUE 'a'; SELECT 'a'::e;",
      { result: [{ name: 'e', type: 'e' }] },
    ],
    ['PREPARE p AS SELECT 1 AS n; CREATE TABLE t AS EXECUTE p; TABLE t;', { columns: ['public.t.n'] }],
    ['SET search_path = nowhere; RESET ALL; TABLE books;', { reads: ['public.books'] }],
    ["\\echo it's\nCOPY books FROM stdin;\n1\t'\t\\N\n\\.\nTABLE authors;", { reads: ['public.authors'] }],
  ])('%s', (sql, expected) => {
    expect(only(sql)).toMatchObject(expected);
  });

  test.each([
    ['COPY books (title) TO STDOUT;', '42703'],
    ["CREATE TYPE e AS ENUM (); BEGIN; ALTER TYPE e ADD VALUE 'a'; SELECT 'a'::e;", '55P04'],
    ['LOCK boks;', '42P01'],
    ['CALL missing();', '42883'],
    ['EXECUTE missing;', '26000'],
    ['PREPARE p AS SELECT $1 + 1; EXECUTE p (true);', '42804'],
    ['BEGIN; DROP TABLE books; COMMIT; ROLLBACK; TABLE books;', '42P01'],
  ])('%s fails', (sql, code) => {
    expect(analyze(sql, SCHEMA).errors.map((error) => error.code)).toEqual([code]);
  });

  test('DDL names the table it changes, and holds for later statements', () => {
    const { statements, errors } = analyze(
      'ALTER TABLE books ADD title text; SELECT title FROM books;',
      SCHEMA,
    );
    expect(errors).toEqual([]);
    expect(statements.map(({ writes, result }) => [writes, result])).toEqual([
      [['public.books'], []],
      [[], [{ name: 'title', type: 'text' }]],
    ]);
  });
});

test("a materialized view that the schema's dump leaves empty can be read", () => {
  expect(only('TABLE totals;', 'CREATE MATERIALIZED VIEW totals AS SELECT 1 WITH NO DATA').reads).toEqual([
    'public.totals',
  ]);
});

test('every error of a script is reported, with its place and candidates', () => {
  const script = `SELECT nmae FROM authors;
SELECT id FROM authors, books WHERE author = authors.id;
SELECT 1 +;
SELECT * FROM boks;
UPDATE books SET price = true WHERE id = 1;
SELECT 1;`;
  const { errors, statements } = analyze(script, SCHEMA);
  expect(errors.map(({ code, line, lineColumn }) => [code, line, lineColumn])).toEqual([
    ['42703', 1, 8],
    ['42702', 2, 8],
    ['42601', 3, 11],
    ['42P01', 4, 15],
    ['42804', 5, 26],
  ]);
  expect([0, 1, 3].map((index) => errors[index].hint)).toEqual([
    'Did you mean "name"?',
    'It could be authors.id or books.id.',
    'Did you mean "books"?',
  ]);
  expect(statements).toHaveLength(1);
});

test.each([
  ['DELETE FROM books;', 'missing-where', 'DELETE FROM books'],
  ['DELETE FROM books WHERE true;'],
  ['SELECT 1 FROM authors WHERE mentor = NULL;', 'null-comparison', 'mentor = NULL'],
  ['UPDATE authors SET mentor = NULL WHERE id = 1;'],
  [
    'SELECT 1 FROM books WHERE id NOT IN (SELECT mentor FROM authors);',
    'not-in-nullable',
    'id NOT IN (SELECT mentor FROM authors)',
  ],
  ['SELECT 1 FROM books WHERE id NOT IN (SELECT mentor FROM authors WHERE mentor IS NOT NULL);'],
  ['SELECT 1 FROM authors WHERE id NOT IN (SELECT author FROM books);'],
  ['SELECT 1 FROM authors, books b WHERE price > 1;', 'missing-join-condition', 'books b'],
  ['SELECT 1 FROM authors a, books WHERE author = a.id;'],
  ['SELECT 1 FROM authors CROSS JOIN books;'],
  ['SELECT 1 FROM authors a JOIN books b ON b.id = b.author;', 'missing-join-condition', 'books b'],
  ['SELECT 1 FROM authors a JOIN books b ON price > 1 WHERE author = a.id;'],
  ['SELECT 1 FROM authors JOIN books USING (id);'],
  ['SELECT 1 FROM authors JOIN books USING (id) JOIN (SELECT id AS n FROM books) q ON n = id;'],
  [
    'SELECT 1 FROM authors NATURAL JOIN (SELECT price FROM books) q;',
    'missing-join-condition',
    '(SELECT price FROM books) q',
  ],
  ['SELECT 1 FROM authors, (SELECT max(price) FROM books) q;'],
  ['SELECT 1 FROM authors a LEFT JOIN LATERAL (SELECT 1 FROM books WHERE author = a.id) q ON true;'],
  [
    'SELECT 1 <> ALL (SELECT mentor + 1 FROM authors);',
    'not-in-nullable',
    '1 <> ALL (SELECT mentor + 1 FROM authors)',
  ],
  [
    'SELECT 1 NOT IN (SELECT b.id FROM authors a LEFT JOIN books b ON author = a.id);',
    'not-in-nullable',
    '1 NOT IN (SELECT b.id FROM authors a LEFT JOIN books b ON author = a.id)',
  ],
  ['SELECT 1 NOT IN (SELECT mentor FROM authors JOIN books ON author = mentor);'],
  ['SELECT CASE mentor WHEN NULL THEN 1 END FROM authors;', 'null-comparison', 'WHEN NULL THEN 1'],
  ['SELECT EXISTS (SELECT 1 FROM books LIMIT 1);'],
  ['SELECT 1 FROM books LIMIT 5;', 'limit-without-order', '5'],
  ['SELECT 1 FROM books ORDER BY id LIMIT 5;'],
  ['SELECT 1 -- done', 'missing-semicolon', ''],
])('warnings for %s', (sql, code, text) => {
  const { warnings, errors } = analyze(sql, SCHEMA);
  expect(errors).toEqual([]);
  expect(warnings.map(({ code, span }) => [code, sql.slice(span.start, span.end)])).toEqual(
    code ? [[code, text]] : [],
  );
});

describe('metadata', () => {
  const metadata = {
    defaultSchema: 'shop',
    schemas: [
      {
        name: 'shop',
        enums: [{ name: 'size', labels: ['S', 'L'] }],
        tables: [{ name: 'items', columns: [{ name: 'size', type: 'shop.size' }] }],
      },
      {
        name: 'stock',
        tables: [{ name: 'items', primaryKey: ['Id'], columns: [{ name: 'Id', type: 'uuid' }] }],
      },
    ],
  };

  test('has a default schema, which an option overrides', () => {
    expect(only('TABLE items;', metadata).result).toEqual([{ name: 'size', type: 'size' }]);
    expect(analyze('TABLE items;', metadata, { defaultSchema: 'stock' }).statements[0].columns).toEqual([
      'stock.items."Id"',
    ]);
    expect(() => analyze('', metadata, { defaultSchema: 'none' })).toThrow('schema "none" does not exist');
  });

  test('a mistake in it is named by its path', () => {
    const columns = [{ name: 'a', type: 'int); DROP TABLE t' }];
    expect(() => analyze('', { schemas: [{ name: 's', tables: [{ name: 't', columns }] }] })).toThrow(
      'metadata.schemas[0].tables[0].columns[0].type must be the name of a type',
    );
    expect(() => analyze('', { schemas: [{ name: 's' }] })).toThrow(
      'metadata.schemas[0].tables must be an array',
    );
  });
});
