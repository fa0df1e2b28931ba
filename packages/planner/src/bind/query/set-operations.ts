/** VALUES, UNION, INTERSECT and EXCEPT: the queries whose columns each take a common type. */
import type * as ast from '@minisql/parser';
import { NO_MODIFIER } from '@minisql/types';
import { bindingOf, modifierOf, newColumn, project, reference } from '../../plan/build.js';
import type { Binding, Column, Expr } from '../../plan/expression.js';
import type { Plan, Relation } from '../../plan/plan.js';
import { refusal, syntaxError } from '../errors.js';
import { rowFieldsOf } from '../expression/rows.js';
import { sortKeyOf } from '../expression/sort-keys.js';
import { type BoundOutput, type BoundQuery, childScope, inClause, type Scope } from '../scope.js';
import { requireComparable, unify } from '../types/common-type.js';
import { withLimit, withSort } from './limits.js';
import { queryItem } from './relations.js';
import { refuseLocking } from './row-locks.js';
import { Projection, resolveTarget } from './targets.js';

export function commonColumn(name: string, values: readonly Expr[]): Column {
  const modifier = modifierOf(values[0]);
  return newColumn(
    name,
    values[0].type,
    values.every((value) => modifierOf(value) === modifier) ? modifier : NO_MODIFIER,
  );
}

export const valueOfOutput = ({ untyped, column }: BoundOutput): Expr => untyped ?? reference(column);

/** A query's rows as these values of its columns. */
export function relationWith(plan: Plan, values: readonly Expr[]): Relation {
  const bindings: Binding[] = [];
  const columns = values.map((value) => {
    if (value.kind === 'column') return value.column;
    bindings.push(bindingOf('converted', value));
    return bindings[bindings.length - 1].column;
  });
  return { plan: project(plan, bindings), columns };
}

export const namedBy = (columns: readonly Column[]): BoundOutput[] =>
  columns.map((column) => ({ name: column.name, column }));

/** Adds ORDER BY and LIMIT to a query that is not a SELECT. */
function withClauses(
  node: ast.Values | ast.SetOperation,
  { plan, outputs }: BoundQuery,
  parent: Scope,
): BoundQuery {
  const scope = inClause(childScope(parent, [queryItem(null, outputs)]), 'ORDER BY');
  const targets = outputs.map(({ name, column }) => ({ name, value: reference(column) as Expr }));
  const order = node.orderBy.map(({ expression }) => {
    const target = resolveTarget(expression, targets, scope);
    if (node.kind === 'values' || targets.includes(target)) return target;
    throw refusal(
      'invalid UNION/INTERSECT/EXCEPT ORDER BY clause: only result column names can be used',
      expression.span,
    );
  });
  const projection = new Projection();
  const input = projection.compute(plan, order);
  const keys = order.map((target, index) =>
    sortKeyOf(reference(projection.columnOf(target)), node.orderBy[index]),
  );
  return { plan: withLimit(withSort(input, keys), node, keys, scope), outputs };
}

export function bindValues(node: ast.Values, parent: Scope): BoundQuery {
  refuseLocking(node, 'VALUES');
  const scope = inClause(childScope(parent), 'VALUES');
  const written = node.rows.map((row) => rowFieldsOf(row, scope));
  const uneven = written.findIndex((row) => row.length !== written[0].length);
  if (uneven >= 0) throw syntaxError('VALUES lists must all be the same length', node.rows[uneven][0].span);
  const byColumn = written[0].map((_, index) =>
    unify(
      written.map((row) => row[index]),
      'VALUES',
      scope,
    ),
  );
  const columns = byColumn.map((values, index) => commonColumn(`column${index + 1}`, values));
  const rows = written.map((_, row) => byColumn.map((values) => values[row]));
  return withClauses(node, { plan: { kind: 'values', columns, rows }, outputs: namedBy(columns) }, parent);
}

/** The two sides converted to common types, and columns of those types. */
export function alignSides(
  node: ast.SetOperation,
  left: BoundQuery,
  right: BoundQuery,
  scope: Scope,
): { sides: Relation[]; columns: Column[] } {
  const construct = node.operator.toUpperCase();
  if (left.outputs.length !== right.outputs.length) {
    throw syntaxError(`each ${construct} query must have the same number of columns`, node.right.span);
  }
  const pairs = left.outputs.map((output, index) =>
    unify([output, right.outputs[index]].map(valueOfOutput), construct, scope),
  );
  if (!node.all || node.operator !== 'union') {
    for (const [value] of pairs) requireComparable(value, 'equality');
  }
  return {
    sides: [left, right].map(({ plan }, side) =>
      relationWith(
        plan,
        pairs.map((pair) => pair[side]),
      ),
    ),
    columns: pairs.map((pair, index) => commonColumn(left.outputs[index].name, pair)),
  };
}

/** Lifts the inputs of a nested union into its parent, so that a long chain is one step. */
function appendedInputs(side: Relation, dropsDuplicates: boolean): readonly Relation[] {
  const { plan, columns } = side;
  const isWhole = (all: readonly unknown[]): boolean =>
    all.length === columns.length && all.every((each, index) => each === columns[index]);
  const keys =
    plan.kind === 'distinct' ? plan.keys.map((key) => (key.kind === 'column' ? key.column : null)) : [];
  const inner = dropsDuplicates && plan.kind === 'distinct' && isWhole(keys) ? plan.input : plan;
  return inner.kind === 'append' && isWhole(inner.columns) ? inner.inputs : [side];
}

export function combineSides(
  node: ast.SetOperation,
  first: BoundQuery,
  second: BoundQuery,
  scope: Scope,
): BoundQuery {
  const { operator, all } = node;
  const { sides, columns } = alignSides(node, first, second, scope);
  const outputs = namedBy(columns);
  if (operator === 'union') {
    const append: Plan = {
      kind: 'append',
      inputs: sides.flatMap((side) => appendedInputs(side, !all)),
      columns,
    };
    return {
      plan: all ? append : { kind: 'distinct', input: append, keys: columns.map(reference) },
      outputs,
    };
  }
  const [left, right] = sides;
  const bindings = columns.map((column, index) => ({ column, value: reference(left.columns[index]) }));
  return { plan: project({ kind: 'setFilter', operator, all, left, right }, bindings), outputs };
}

export function bindSetOperation(node: ast.SetOperation, parent: Scope): BoundQuery {
  for (const query of [node, node.left, node.right]) refuseLocking(query, 'UNION/INTERSECT/EXCEPT');
  const [left, right] = [node.left, node.right].map((side) => parent.binder.query(side, parent, true));
  return withClauses(node, combineSides(node, left, right, parent), parent);
}
