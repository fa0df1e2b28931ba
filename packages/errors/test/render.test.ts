import { renderError, SqlError } from '@minisql/errors';
import { expect, test } from 'vitest';

test('draws the line, a caret for each character, and the fields', () => {
  const error = new SqlError('42703', 'no column', {
    span: { start: 10, end: 13 },
    detail: 'D.',
    hint: 'H.',
  });
  expect(renderError(error, 'select\n1, nme\nfrom t', { fileName: 'a.sql' }).split('\n')).toEqual([
    'ERROR 42703: no column',
    ' --> a.sql:2:4',
    '2 | 1, nme',
    '  |    ^^^',
    'DETAIL: D.',
    'HINT: H.',
  ]);
});

test('works from a position, which counts code points', () => {
  const error = new SqlError('42601', 'bad', { position: 5 });
  expect(renderError(error, "'😀' x")).toContain("1 | '😀' x\n  |     ^");
});

test('escapes control characters and clips a long line around the place', () => {
  const source = `${'a'.repeat(500)}\x1bX${'b'.repeat(500)}`;
  const error = new SqlError('42601', 'bad \x07', { position: 502 });
  expect(renderError(error, source, { width: 8 }).split('\n')).toEqual([
    'ERROR 42601: bad \\x07',
    ' --> line 1, column 502',
    '1 | ...aaa\\x1bXbbb...',
    '  |           ^',
  ]);
});
