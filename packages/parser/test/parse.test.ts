import {
  format,
  parse,
  parseExpression,
  parseStatements,
  parseTypeName,
  summarize,
  transform,
  walk,
} from '@minisql/parser';
import { describe, expect, test } from 'vitest';
import { shape } from './shape.js';

describe('trees', () => {
  test.each([
    ['a or b and not c = d', 'a or (b and (not (c = d)))'],
    ['a - b - c * d ^ e', '(a - b) - (c * (d ^ e))'],
    ['a || b + c like d is null', '((a || (b + c)) like d) is null'],
    ['-1::text', '-(1::text)'],
    ['- -(2)', '2'],
    ['a between b and c and d', '(a between b and c) and d'],
    ['a not in ((select 1))', 'not (a = any (select 1))'],
    ["date '2024-01-01'", "cast('2024-01-01' as date)"],
  ])('%s means %s', (sql, explicit) => {
    expect(shape(parseExpression(sql))).toEqual(shape(parseExpression(explicit)));
  });

  test.each([
    ['character varying(20)[][]', { name: 'varchar', modifiers: [20], arrayDimensions: 2 }],
    ['char', { name: 'bpchar', modifiers: [1] }],
    ['float(24)', { name: 'float4', modifiers: [] }],
    ['timestamp(3) with time zone', { name: 'timestamptz', modifiers: [3] }],
    ['interval minute to second(2)', { name: 'interval', modifiers: [6144, 2] }],
  ])('normalizes the type %s', (sql, type) => {
    expect(parseTypeName(sql)).toMatchObject(type);
  });

  test('the short INSERT is an ordinary one', () => {
    const long = 'x'.repeat(80);
    expect(shape(parseStatements(`INSERT 1, "${long}", "" INTO t`))).toEqual(
      shape(parseStatements(`INSERT INTO t VALUES (1, '${long}', '')`)),
    );
  });

  test.each([
    ['GRANT ALL ON t TO ann', 'GRANT'],
    ['CREATE RULE r AS ON INSERT TO t DO (SELECT 1; SELECT 2)', 'CREATE RULE'],
    ['CREATE TABLE t (a int) PARTITION BY RANGE (a)', 'table partitioning'],
    ['SELECT (SELECT a IS DOCUMENT FROM t)', 'IS DOCUMENT'],
  ])('keeps %s as text', (text, feature) => {
    expect(parseStatements(`${text}; SELECT 1`)).toMatchObject([
      { kind: 'unsupported', feature, text },
      { kind: 'select' },
    ]);
  });
});

describe('errors', () => {
  test.each([
    ['selct 1', 'at or near "selct"', 'Did you mean SELECT?'],
    ['select (1 + 2 from t', 'at or near "from"', 'The parenthesis at "(1 + 2" is never closed.'],
    ['grant select (a on t to ann', 'at end of input', 'never closed'],
    ['select 1)', 'at or near ")"', 'closes none'],
    ['create table t (a int,)', 'at or near ")"', 'trailing comma'],
    ['select a from t\nupdate t set a = 1', 'at or near "t"', 'missing before UPDATE'],
    ['insert 1 ann ann@example.com', 'at or near "ann"', 'INSERT INTO users VALUES'],
  ])('%s', (sql, place, hint) => {
    expect(parse(sql).errors).toMatchObject([
      { code: '42601', message: `syntax error ${place}`, hint: expect.stringContaining(hint) },
    ]);
  });

  test('reports every error with its place, and keeps the statements between', () => {
    const { statements, errors } = parse('select (1;\ncommit\nselect 2; select 1 < 2 < 3; begin');
    expect(statements.map(({ kind }) => kind)).toEqual(['commit', 'select', 'begin']);
    expect(errors.map(({ line, lineColumn, position }) => [line, lineColumn, position])).toEqual([
      [1, 10, 10],
      [3, 1, 19],
      [3, 24, 42],
    ]);
  });
});

describe('limits', () => {
  const nestings: Record<string, (count: number) => string> = {
    parentheses: (count) => `select ${'('.repeat(count)}1${')'.repeat(count)}`,
    calls: (count) => `select ${'f('.repeat(count)}1${')'.repeat(count)}`,
    subqueries: (count) => `${'select * from ('.repeat(count)}select 1${') t'.repeat(count)}`,
    sums: (count) => `select 1${' + 1'.repeat(count)}`,
    unions: (count) => `select 1${' union select 1'.repeat(count)}`,
    joins: (count) => `select from t${' cross join t'.repeat(count)}`,
  };

  test.each(Object.entries(nestings))(
    '%s are capped, and the tallest tree can be formatted',
    (_name, nest) => {
      expect(parse(nest(50_000)).errors).toMatchObject([
        { code: '54001', message: 'statement is nested too deeply' },
      ]);
      let count = 1000;
      while (parse(nest(count)).errors.length > 0) count -= 10;
      expect(count).toBeGreaterThan(150);
      expect(format(transform(parseStatements(nest(count)), () => null))).toMatch(/^SELECT/);
    },
  );

  test('a long OR is one node', () => {
    expect(parseExpression(`a${' or a'.repeat(4999)}`)).toHaveProperty('operands.length', 5000);
  });
});

describe('tools', () => {
  test('format keeps comments', () => {
    expect(format(parse('-- top\nselect a, /* why */ b from t where a=1; -- end\ncommit').statements)).toBe(
      '-- top\nSELECT a, /* why */ b\nFROM t\nWHERE a = 1; -- end\n\nCOMMIT;',
    );
  });

  test('a comment stays on the line of the code that it follows', () => {
    const sql = `SELECT
  a, -- first
  -- about b
  b /* second */
FROM t
WHERE a > 1 -- why
  AND b > 2 -- and why
GROUP BY 1;
-- the end`;
    expect(format(parse(sql).statements)).toBe(sql);
  });

  test('format breaks a long condition and a long CASE', () => {
    const sql = `SELECT CASE
    WHEN quantity_in_stock > reorder_level THEN 'enough for now'
    ELSE 'order some more'
  END
FROM products
WHERE discontinued_at IS NULL
  AND supplier_country IN ('DE', 'FR', 'IT')
  AND (price > 10 OR is_featured);`;
    expect(format(parse(sql.replace(/\s+/g, ' ')).statements)).toBe(sql);
  });

  test('an argument of the wrong kind is named', () => {
    expect(() => parse(Buffer.from('select 1'))).toThrow('the SQL must be a string');
    expect(() => format('select 1')).toThrow('format takes statements');
    expect(format(parse('select 1').statements[0])).toBe('SELECT 1;');
  });

  test('walk can skip a subtree', () => {
    const kinds: string[] = [];
    walk(parseExpression('a + (select b)'), (node) => {
      kinds.push(node.kind);
      return node.kind !== 'subquery';
    });
    expect(kinds).toEqual(['binary', 'column', 'subquery']);
  });

  test('transform leaves its input alone', () => {
    const before = parseStatements('select a');
    const after = transform(before, (node) => (node.kind === 'column' ? { ...node, name: 'B' } : null));
    expect([format(before), format(after)]).toEqual(['SELECT a;', 'SELECT "B";']);
  });

  test('summarize tells tables from the names that WITH defines', () => {
    const [statement] = parseStatements(
      'with w as (select a from s.t) update u set b = 1 from w where a > 0 and u.c',
    );
    expect(summarize(statement)).toEqual({
      kind: 'update',
      tables: ['s.t', 'u'],
      columns: ['a', 'b', 'u.c'],
      conditions: ['a > 0', 'u.c'],
    });
  });
});
