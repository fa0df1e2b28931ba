import { builtinFunctions, compileLike } from '@minisql/functions';
import { TEXT } from '@minisql/types';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

function matches(text: string, pattern: string) {
  const operator = builtinFunctions().find((entry) => entry.name === '~' && entry.parameters[0] === TEXT);
  if (operator?.kind !== 'scalar') throw new Error('text has no ~ operator');
  return operator.run?.(text, pattern);
}

const textOf = (characters: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength });
const pastLimit = expect.objectContaining({ code: '54000' });

describe('LIKE', () => {
  test('agrees with the regular expression that says the same', () => {
    const property = fc.property(textOf([...'ab😀'], 6), textOf([...'ab😀%%_'], 6), (text, pattern) => {
      const same = new RegExp(`^${pattern.replaceAll('%', '.*').replaceAll('_', '.')}$`, 'u');
      expect(compileLike(pattern, false)(text)).toBe(same.test(text));
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  test('does not backtrack over many wildcards', () => {
    expect(compileLike(`${'%a'.repeat(200)}%b`, false)('a'.repeat(100_000))).toBe(false);
  });

  test('gives up on a search that is quadratic in huge input', () => {
    expect(() => compileLike(`%${'a_'.repeat(5000)}b%`, false)('a'.repeat(1_000_000))).toThrow(pastLimit);
  });
});

describe('regular expressions', () => {
  test("find a match wherever JavaScript's do", () => {
    const { branch } = fc.letrec<{ branch: string; piece: string }>((tie) => ({
      branch: fc.array(tie('piece'), { maxLength: 3 }).map((pieces) => pieces.join('')),
      piece: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('a', 'b', '.', '[^a]', '😀+', 'a?', '^', '$'),
        fc
          .tuple(tie('branch'), tie('branch'), fc.constantFrom('', '*', '+?', '{2}', '{0,2}'))
          .map(([left, right, quantifier]) => `(${left}|${right})${quantifier}`),
        fc
          .tuple(fc.constantFrom('=', '!', '<=', '<!'), tie('branch'))
          .map(([kind, body]) => `(?${kind}${body})`),
      ),
    }));
    const property = fc.property(textOf([...'ab'], 6), branch, (text, pattern) => {
      expect(matches(text, pattern)).toBe(new RegExp(pattern, 'u').test(text));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test.each(['(a+)+b', '(a|aa)*b', '(.*){30}b', '(?=(a*)*b)'])('%s does not backtrack', (pattern) => {
    expect(matches('a'.repeat(100_000), pattern)).toBe(false);
  });

  test('back references stop at the step limit', () => {
    expect(() => matches(`${'a'.repeat(2001)}b`, '^(a*)(a*)\\1\\2b')).toThrow(pastLimit);
  });

  test.each([
    ['repetitions', '((a{255}){255}){255}'],
    ['parentheses', `${'('.repeat(5000)}${')'.repeat(5000)}`],
  ])('absurdly nested %s are refused', (_what, pattern) => {
    expect(() => matches('a', pattern)).toThrow(pastLimit);
  });
});
