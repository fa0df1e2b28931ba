import type { Index } from '@minisql/catalog';
import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { BOOLEAN } from '@minisql/types';
import { implies } from '../../optimize/implication.js';
import { conjunctsOf, newColumn, reference } from '../../plan/build.js';
import { sameExpr } from '../../plan/equality.js';
import type { Expr } from '../../plan/expression.js';
import { inlined } from '../../plan/map-plan.js';
import type { OnConflict } from '../../plan/plan.js';
import { errorAt, syntaxError } from '../errors.js';
import { bindCondition } from '../query/select.js';
import { bind, inClause, type RangeItem, type Scope } from '../scope.js';
import { bindIndexes, columnsOf } from '../table-expressions.js';
import { bindAssignments } from './assignments.js';
import type { WriteTarget } from './target.js';

function constraintIndex(
  name: string,
  node: ast.OnConflict,
  { source }: WriteTarget,
  { binder }: Scope,
): Index {
  const { catalog } = binder.environment;
  const constraint = catalog.constraintsOf(source.table).find((each) => each.name === name);
  if (!constraint)
    throw errorAt(
      SqlState.undefinedObject,
      `constraint "${name}" for table "${source.table.name}" does not exist`,
      node.span,
    );
  if ('index' in constraint) return catalog.get('index', constraint.index);
  throw errorAt(
    SqlState.wrongObjectType,
    'constraint in ON CONFLICT clause has no associated index',
    node.span,
  );
}

/** The unique indexes with exactly the listed keys, in any order, whose predicate the WHERE states. */
function inferredIndexes(node: ast.OnConflict, { source }: WriteTarget, outer: Scope): Index[] {
  const scope = { ...inClause(outer, 'index expressions'), standalone: true };
  const ordered = node.elements.find(({ direction, nulls }) => direction !== null || nulls !== null);
  if (ordered)
    throw errorAt(
      SqlState.invalidColumnReference,
      'ASC/DESC and NULLS FIRST/LAST are not allowed in ON CONFLICT clause',
      ordered.span,
    );
  const listed = node.elements.map(({ expression }) => bind(expression, scope));
  const stated = bindCondition(node.indexWhere, 'WHERE', scope).flatMap(conjunctsOf);
  const covers = (all: readonly Expr[], some: readonly Expr[]): boolean =>
    some.every((expr) => all.some((other) => sameExpr(expr, other)));
  const matches = bindIndexes(source.table, source.columns, scope).filter(
    ({ index, keys, predicate }) =>
      index.unique &&
      covers(keys, listed) &&
      covers(listed, keys) &&
      (!predicate || conjunctsOf(predicate).every((each) => implies(stated, each))),
  );
  if (matches.length > 0) return matches.map(({ index }) => index);
  throw errorAt(
    SqlState.invalidColumnReference,
    'there is no unique or exclusion constraint matching the ON CONFLICT specification',
    node.span,
  );
}

function arbitersOf(node: ast.OnConflict, target: WriteTarget, scope: Scope): Index[] {
  if (node.constraint !== null) return [constraintIndex(node.constraint, node, target, scope)];
  if (node.elements.length > 0) return inferredIndexes(node, target, scope);
  if (node.action === 'update')
    throw syntaxError('ON CONFLICT DO UPDATE requires inference specification or constraint name', node.span);
  return scope.binder.environment.catalog.indexesOf(target.source.table).filter(({ unique }) => unique);
}

export function bindOnConflict(node: ast.OnConflict, target: WriteTarget, outer: Scope): OnConflict {
  const arbiters = arbitersOf(node, target, outer);
  if (arbiters.some(({ deferrable }) => deferrable)) {
    const message = 'ON CONFLICT does not support deferrable unique constraints as arbiters';
    throw errorAt(SqlState.objectNotInPrerequisiteState, message, node.span);
  }
  if (node.action === 'nothing') return { arbiters, update: null };
  const { source, item } = target;
  const excluded = columnsOf(source.table, 'excluded', outer.binder.environment);
  const proposed = source.columns.map((column, position) => ({
    column,
    value: reference(excluded[position]),
  }));
  const columns = item.columns.map((column) => ({
    ...column,
    qualifier: 'excluded',
    value: inlined(column.value, proposed),
  }));
  const excludedItem: RangeItem = { name: 'excluded', relation: item.relation, columns };
  const scope: Scope = { ...outer, items: [item, excludedItem] };
  const values = bindAssignments(node.assignments, target, scope);
  return {
    arbiters,
    update: {
      excluded,
      marker: newColumn('updated', BOOLEAN),
      values,
      condition: bindCondition(node.where, 'WHERE', scope).at(0) ?? null,
    },
  };
}
