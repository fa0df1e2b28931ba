/** Finds what part of a scan's conditions, and of a wanted order, an index can serve. */

import { TEXT } from '@minisql/types';
import { compare, conjunctsOf, constant } from '../../plan/build.js';
import { type Columns, columnsUsedBy, overlaps } from '../../plan/columns.js';
import { sameExpr } from '../../plan/equality.js';
import type { Expr } from '../../plan/expression.js';
import type { Bound, IndexRange, SortKey } from '../../plan/plan.js';
import type { BoundIndex } from '../../plan/table-rules.js';
import { isVolatile } from '../../plan/volatility.js';
import { type Restriction, restrictionOf, unlabelled } from '../conditions.js';
import { implies } from '../implication.js';

export interface IndexMatch {
  readonly range: IndexRange;
  /** The conditions that every row of the range meets. */
  readonly served: readonly Expr[];
  /** Whether it gives at most one row for each value sought. */
  readonly unique: boolean;
}

const isKey = (expr: Expr, key: Expr): boolean => sameExpr(unlabelled(expr), unlabelled(key));

/** The bounds that `text LIKE 'abc%'` sets on the text. The pattern must still be tested. */
export function prefixBounds(condition: Expr): Expr[] {
  if (condition.kind !== 'call' || condition.callee.name !== '~~') return [];
  const [subject, pattern] = condition.args;
  if (subject.type !== TEXT || pattern.kind !== 'constant' || typeof pattern.value !== 'string') return [];
  // Cutting the prefix before the surrogates keeps its last character's successor a character.
  const prefix = /^[^%_\\\ud7ff-\uffff]*/.exec(pattern.value)?.[0] ?? '';
  if (prefix === '') return [];
  const beyond = prefix.slice(0, -1) + String.fromCharCode(prefix.charCodeAt(prefix.length - 1) + 1);
  return [compare('>=', subject, constant(TEXT, prefix)), compare('<', subject, constant(TEXT, beyond))];
}

function listOn(key: Expr, condition: Expr, row: Columns): Expr | null {
  if (condition.kind !== 'quantified' || condition.operator !== '=' || condition.all) return null;
  const isKnownBefore = !overlaps(columnsUsedBy(condition.array), row) && !isVolatile(condition.array);
  return isKnownBefore && isKey(condition.left, key) ? condition.array : null;
}

/** Gives null if the index cannot be used at all. A B-tree can always be read whole. */
export function matchIndex(
  { index, keys, predicate }: BoundIndex,
  conditions: readonly Expr[],
  row: Columns,
): IndexMatch | null {
  const required = predicate ? conjunctsOf(predicate) : [];
  if (!required.every((each) => implies(conditions, each))) return null;
  const served = conditions.filter((condition) => required.some((each) => sameExpr(each, condition)));

  const take = (key: Expr, operators: readonly string[]): Restriction | null => {
    for (const condition of conditions) {
      const restriction = restrictionOf(condition, row);
      if (!restriction || !operators.includes(restriction.operator) || !isKey(restriction.subject, key))
        continue;
      served.push(condition);
      return restriction;
    }
    return null;
  };
  const takeBound = (key: Expr, operator: '<' | '>'): Bound | null => {
    const restriction = take(key, [operator, `${operator}=`]);
    return restriction && { value: restriction.value, inclusive: restriction.operator !== operator };
  };

  const equal: Expr[] = [];
  for (const key of keys) {
    const restriction = take(key, ['=']);
    if (!restriction) break;
    equal.push(restriction.value);
  }
  const unique = index.unique && !index.deferrable;
  const range: IndexRange = { equal, lower: null, upper: null, anyOf: null };
  const next = keys.at(equal.length);
  if (!next) return { range, served, unique };

  const list = conditions.find((condition) => listOn(next, condition, row));
  const isLastKey = equal.length === keys.length - 1;
  if (list && (isLastKey || index.method === 'btree')) {
    return {
      range: { ...range, anyOf: listOn(next, list, row) },
      served: [...served, list],
      unique: unique && isLastKey,
    };
  }
  if (index.method !== 'btree') return null;
  return {
    range: { ...range, lower: takeBound(next, '>'), upper: takeBound(next, '<') },
    served,
    unique: false,
  };
}

/** The direction in which reading the range gives rows in this order, if there is one. */
export function directionFor(
  { index, keys }: BoundIndex,
  range: IndexRange,
  order: readonly SortKey[],
): 'forward' | 'backward' | null {
  if (index.method !== 'btree' || range.anyOf) return null;
  const fixed = keys.slice(0, range.equal.length);
  const wanted = order.filter(({ value }) => !fixed.some((key) => isKey(value, key)));
  const fits = (backward: boolean): boolean =>
    wanted.every(({ value, descending, nullsFirst }, offset) => {
      const position = fixed.length + offset;
      if (position >= keys.length || !isKey(value, keys[position])) return false;
      const stored = index.keys[position];
      return (
        (stored.descending !== backward) === descending && (stored.nullsFirst !== backward) === nullsFirst
      );
    });
  if (fits(false)) return 'forward';
  return fits(true) ? 'backward' : null;
}
