import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { drawChart } from '../src/results/chart.js';
import { drawResult } from '../src/results/draw-result.js';
import { createTheme } from '../src/text/theme.js';

const PLAIN = createTheme(false);
const text = (name) => ({ name, dataTypeID: 25 });
const number = (name) => ({ name, dataTypeID: 23 });
const draw = (fields, rows, width = 80, layout = 'table') => [
  ...drawResult({ fields, rows }, layout, width, PLAIN),
];

test('a table aligns by true width, tells NULL from text, and escapes control characters', () => {
  const rows = [
    ['1', '日本😀'],
    ['200', null],
    [null, 'NULL'],
    ['4', '\x1b[2J'],
  ];
  expect(draw([number('n'), text('value')], rows)).toEqual([
    '┌──────┬─────────┐',
    '│    n │ value   │',
    '├──────┼─────────┤',
    '│    1 │ 日本😀  │',
    '│  200 │ NULL    │',
    '│ NULL │ "NULL"  │',
    '│    4 │ \\x1b[2J │',
    '└──────┴─────────┘',
  ]);
});

test('long text wraps, and a row that still does not fit becomes a record', () => {
  const [fields, rows] = [[number('id'), text('note')], [['1', 'the quick brown fox jumps']]];
  expect(draw(fields, rows, 25).slice(3, -1)).toEqual([
    '│  1 │ the quick brown  │',
    '│    │ fox jumps        │',
  ]);
  expect(draw(fields, rows, 20)).toEqual([
    '── row 1 ───────────',
    'id   │ 1',
    'note │ the quick ',
    '     │ brown fox ',
    '     │ jumps',
  ]);
});

test('no line is wider than the terminal, and none holds a control character', () => {
  const cell = fc.oneof(fc.string({ unit: 'grapheme', maxLength: 30 }), fc.string({ unit: 'binary-ascii' }));
  const row = fc.tuple(cell, cell, cell);
  const property = fc.property(
    row,
    fc.array(row),
    fc.integer({ min: 20, max: 120 }),
    (names, rows, width) => {
      for (const line of draw(names.map(text), rows, width)) {
        expect(stringWidth(line)).toBeLessThanOrEqual(width);
        expect(line).not.toMatch(/\p{Cc}/u);
      }
    },
  );
  fc.assert(property, { seed: 6, numRuns: 60 });
});

test('markdown escapes its own syntax', () => {
  expect(draw([number('n'), text('snake_case')], [['1', 'a|*b']], 80, 'markdown')).toEqual([
    '|   n | snake_case |',
    '| --: | ---------- |',
    '|   1 | a\\|\\*b     |',
  ]);
});

test('a plan is drawn as a tree', () => {
  const plan = [
    'Hash Join',
    '  Hash Cond: (a = b)',
    '  ->  Seq Scan on t',
    '        Filter: c',
    '  ->  Hash',
    '        ->  Result',
  ];
  expect(
    draw(
      [text('QUERY PLAN')],
      plan.map((line) => [line]),
    ),
  ).toEqual([
    'Hash Join',
    '│ Hash Cond: (a = b)',
    '├─ Seq Scan on t',
    '│    Filter: c',
    '└─ Hash',
    '   └─ Result',
  ]);
});

test('a chart scales its bars, and puts negative values to the left', () => {
  const grid = {
    fields: [text('k'), number('v')],
    rows: [
      ['a', '8'],
      ['b', '-2'],
      ['c', null],
    ],
  };
  expect(drawChart(grid, undefined, 20, PLAIN)).toEqual([
    'v by k',
    'a     8   │████████',
    'b    -2 ██│',
    'c  NULL   │',
  ]);
});
