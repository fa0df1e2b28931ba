/** The tests that a path makes on single items. Null is the truth value unknown. */

import { compareJsonNodes, jsonKind, type PathComparison, type ValueContext } from '@minisql/types';
import { compileFor } from '../../regex/operations.js';
import { compareDatetimes, DatetimeItem, type PathItem } from './datetime.js';

export type Truth = boolean | null;

const ORDER_TESTS: Readonly<Record<Exclude<PathComparison, 'starts with'>, (order: number) => boolean>> = {
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

export function compareItems(
  operator: PathComparison,
  left: PathItem,
  right: PathItem,
  session: ValueContext | null,
): Truth {
  if (operator === 'starts with') {
    return typeof left === 'string' && typeof right === 'string' ? left.startsWith(right) : null;
  }
  if (left instanceof DatetimeItem || right instanceof DatetimeItem) {
    if (left === null || right === null) return operator === '!=';
    const order =
      left instanceof DatetimeItem && right instanceof DatetimeItem
        ? compareDatetimes(left, right, session)
        : null;
    return order === null ? null : ORDER_TESTS[operator](order);
  }
  const kind = jsonKind(left);
  if (kind !== jsonKind(right)) return left === null || right === null ? operator === '!=' : null;
  return kind === 'array' || kind === 'object' ? null : ORDER_TESTS[operator](compareJsonNodes(left, right));
}

/** XQuery's flags as PostgreSQL's, whose one letter says both what `.` and what `^` and `$` make of a newline. */
function regexFlags(flags: string): string {
  const letterCase = flags.includes('i') ? 'i' : 'c';
  if (flags.includes('q')) return `${letterCase}q`;
  if (flags.includes('s')) return letterCase + (flags.includes('m') ? 'w' : 's');
  return letterCase + (flags.includes('m') ? 'n' : 'p');
}

export function regexTest(pattern: string, flags: string): (item: PathItem) => Truth {
  const regex = compileFor('like_regex', pattern, regexFlags(flags));
  return (item) => (typeof item === 'string' ? regex.test(item) : null);
}

/** Whether the test holds for any item. One unknown makes the whole unknown, unless the mode is lax. */
export function anyItem(items: readonly PathItem[], lax: boolean, test: (item: PathItem) => Truth): Truth {
  const decisive = lax ? true : null;
  let outcome: Truth = false;
  for (const item of items) {
    const truth = test(item);
    if (truth === decisive) return truth;
    if (truth !== false) outcome = truth;
  }
  return outcome;
}
