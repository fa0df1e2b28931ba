import { isCompleteStatement, splitStatements, tokenize } from '@minisql/lexer';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const RUNS = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) };

const PIECES = [
  ...' \n\r\t\0\'"\\;()[].,:$+-*/<>=&!eEbxnU019aé🌍\ud800',
  ...[
    '$$',
    '$t$',
    '--',
    '/*',
    '*/',
    "E'",
    "U&'",
    'U&"',
    'UESCAPE',
    '\\u',
    '\\x',
    'D83D',
    '1e',
    'BEGIN ATOMIC ',
    ' END',
  ],
];

const texts = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 24, size: 'max' })
  .map((pieces) => pieces.join(''));

function errorOf(sql: string): { code: string; position: number } | null {
  try {
    tokenize(sql);
    return null;
  } catch (error) {
    return error;
  }
}

test('any text gives tokens that cover it, or a clean error', { timeout: 3_600_000 }, () => {
  const property = fc.property(texts, (sql) => {
    const tokens = tokenize(sql, { tolerant: true });
    const gaps = [{ end: 0 }, ...tokens].map(({ end }, index) => sql.slice(end, tokens[index]?.start));
    expect(gaps.join('').trim()).toBe('');
    const error = errorOf(sql);
    expect(error !== null).toBe(tokens.some(({ kind }) => kind === 'invalid'));
    if (error) expect(`${error.code} at ${error.position}`).toMatch(/^(42|22|0A)\w+ at \d+$/);
    expect(splitStatements(sql).every(({ text }) => sql.includes(text))).toBe(true);
    expect(isCompleteStatement(sql)).toBeTypeOf('boolean');
  });
  fc.assert(property, RUNS);
});
