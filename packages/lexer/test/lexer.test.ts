import {
  isCompleteStatement,
  quoteIdentifier,
  quoteLiteral,
  splitStatements,
  tokenize,
} from '@minisql/lexer';
import { expect, test } from 'vitest';

test.each([
  ['SeLeCt selected_value "A""b" ÉA', ['select', 'selected_value', 'A"b', 'Éa']],
  [String.raw`'it''s' E'a\n\x41\303\251\u00e9\''`, ["it's", "a\nAéé'"]],
  [String.raw`U&'d\0061t\+000061' u&"!0061" UESCAPE '!'`, ['data', 'a']],
  ["'one' -- between\n 'two' 'three'", ['onetwo', 'three']],
  ["$a$ $$ ' $a$ $1 B'10' x'1F'", [" $$ ' ", '1', 'b10', 'x1F']],
  ['1.5e-3 .5 1..2', ['1.5e-3', '.5', '1', '..', '2']],
  ['a<-1 != b@-c', ['a', '<', '-', '1', '<>', 'b', '@-', 'c']],
  ['1+/* a /* b */ c */2', ['1', '+', '/* a /* b */ c */', '2']],
  ['é'.repeat(40), ['é'.repeat(31)]],
])('reads %s', (sql, values) => {
  expect(tokenize(sql).map((token) => token.value)).toEqual(values);
});

test.each([
  ["'open", 'unterminated quoted string'],
  ['/* /* */', 'unterminated /* comment'],
  ['$a$ $b$', 'unterminated dollar-quoted string'],
  ['""', 'zero-length delimited identifier'],
  ['123abc', 'trailing junk after numeric literal'],
  [String.raw`E'\xff'`, 'invalid byte sequence for encoding "UTF8": 0xff'],
  [String.raw`U&'\d800'`, 'invalid Unicode surrogate pair'],
])('refuses %s, unless tolerant', (sql, message) => {
  expect(() => tokenize(sql)).toThrow(message);
  expect(tokenize(sql, { tolerant: true })).toMatchObject([{ kind: 'invalid', start: 0, end: sql.length }]);
});

test('splits at semicolons outside quotes, parentheses and BEGIN ATOMIC', () => {
  const texts = [
    "select ';'",
    'begin',
    'create function f() returns int begin atomic select case when true then 1 end; end',
    'create rule r as on insert to t do (select 1; select 2)',
  ];
  expect(splitStatements(`;${texts.join('; -- ;\n')}`).map(({ text }) => text)).toEqual(texts);
});

test('tells an editor whether to wait for more', () => {
  expect(['select 1;', 'select 1; -- done', ''].filter((text) => !isCompleteStatement(text))).toEqual([]);
  expect(['select 1', 'select (1;', "select ';", 'select 1; /*'].filter(isCompleteStatement)).toEqual([]);
});

test('quotes only where needed', () => {
  expect(['name', 'order', 'Ab', 'a"b'].map(quoteIdentifier)).toEqual(['name', '"order"', '"Ab"', '"a""b"']);
  expect(["it's", 'a\\b'].map(quoteLiteral)).toEqual(["'it''s'", "E'a\\\\b'"]);
});
