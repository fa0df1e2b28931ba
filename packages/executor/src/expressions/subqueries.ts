/** Subqueries, which are loops written where their value is needed. */
import { SqlState } from '@minisql/errors';
import {
  type Columns,
  columnsUsedBy,
  type Expr,
  type ExprOf,
  outerColumnsOf,
  outputsOf,
  restrictionOf,
} from '@minisql/planner/internal';
import { checkElementCount, SqlArray, stackArrays } from '@minisql/types';
import { portableKeyOf } from '../code/compare.js';
import { NOTHING } from '../code/needs.js';
import { boxed, notNull, nullable, type Operand, orNull } from '../code/operand.js';
import type { Scope } from '../code/scope.js';
import { fail, ValueSet } from '../runtime/values.js';
import { combined, membership } from './predicates.js';

type Subquery = ExprOf<'subquery'>;

/** For `x IN (subquery)`: the two sides, if the subquery's values can be gathered before x is known. */
function hashedSides({ mode, plan, value }: Subquery): { inner: Expr; outer: Expr } | null {
  const restriction = mode === 'any' ? restrictionOf(value, outputsOf(plan)) : null;
  return restriction?.operator === '=' ? { inner: restriction.subject, outer: restriction.value } : null;
}

/** The columns on which what is remembered of a subquery depends. */
export function cacheDependencies(subquery: Subquery): Columns {
  return hashedSides(subquery) ? outerColumnsOf(subquery.plan) : columnsUsedBy(subquery);
}

function scalarValue({ plan, value }: Subquery, scope: Scope): Operand {
  const { program } = scope;
  const result = program.variable('v', 'null');
  let scale: number | undefined;
  const isFound = program.variable('found', 'false');
  const tooMany = [
    SqlState.cardinalityViolation,
    'more than one row returned by a subquery used as an expression',
  ];
  scope.produce(plan, columnsUsedBy(value), (row) => {
    program.line(`if (${isFound}) ${program.call(fail, ...tooMany.map((each) => program.constant(each)))};`);
    program.line(`${isFound} = true;`);
    const operand = row.evaluate(value);
    scale = operand.scale;
    program.line(`${result} = ${orNull(operand)};`);
  });
  return { ...nullable(result), scale };
}

function computeValue(subquery: Subquery, scope: Scope): Operand {
  const { program } = scope;
  const { mode, plan, value } = subquery;
  if (mode === 'scalar') return scalarValue(subquery, scope);
  if (mode !== 'array') {
    const needed = mode === 'any' ? columnsUsedBy(value) : NOTHING;
    return combined(scope, true, (offer) => scope.produce(plan, needed, (row) => offer(row.evaluate(value))));
  }
  const elements = program.define('elements', '[]');
  scope.produce(plan, columnsUsedBy(value), (row) =>
    program.line(
      `${program.call(checkElementCount, `${elements}.push(${boxed(program, row.evaluate(value))})`)};`,
    ),
  );
  return notNull(
    program.define(
      'v',
      program.call(value.type.element && !value.type.base ? stackArrays : SqlArray.of, elements),
    ),
  );
}

/** Declares the variable in which a subquery's result is kept while the columns it depends on stay the same. */
export function declareCache(subquery: Subquery, scope: Scope): Scope {
  return scope.withPrepared(subquery, scope.program.variable('cached', 'undefined'));
}

export function evaluateSubquery(subquery: Subquery, scope: Scope): Operand {
  const { program } = scope;
  const cache = scope.find<string>(subquery);
  if (cache === undefined) return computeValue(subquery, scope);
  const sides = hashedSides(subquery);
  if (sides) {
    program.block(`if (${cache} === undefined)`, () => {
      const set = program.define('set', `new ${program.constant(ValueSet)}()`);
      scope.produce(subquery.plan, columnsUsedBy(sides.inner), (row) => {
        program.line(
          `${set}.add(${orNull(portableKeyOf(program, row.evaluate(sides.inner), sides.inner.type))});`,
        );
      });
      program.line(`${cache} = ${set};`);
    });
    return membership(cache, sides.outer, scope);
  }
  let scale: number | undefined;
  program.block(`if (${cache} === undefined)`, () => {
    const result = computeValue(subquery, scope);
    scale = result.scale;
    program.line(`${cache} = ${orNull(result)};`);
  });
  return { ...nullable(cache), scale };
}
