/** The table that a statement writes, which may be named through a view. */
import type { TableColumn } from '@minisql/catalog';
import { notSupported, type Span, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { filter } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import { inlined } from '../../plan/map-plan.js';
import type { Plan, TableSource } from '../../plan/plan.js';
import { didYouMean, errorAt, refusal, syntaxError } from '../errors.js';
import { bindStoredRelation, findRelation } from '../query/relations.js';
import { bindTargets, Projection, settleTargets } from '../query/targets.js';
import { type BoundWrite, inClause, type RangeItem, type Scope } from '../scope.js';
import { checkOptionsOf, layersOf, unwrap, type ViewLayer } from './updatable-views.js';

export interface WriteTarget {
  readonly source: TableSource;
  /** Its columns are expressions of the source's, so they follow the row as it is written. */
  readonly item: RangeItem;
  /** The rows that the statement can reach. */
  readonly rows: Plan;
  /** Empty for a table. */
  readonly views: readonly ViewLayer[];
  /** To be tested on each new row once it is written. */
  readonly checkOptions: readonly Expr[];
}

export function bindWriteTarget(node: ast.TableRef, verb: string, scope: Scope): WriteTarget {
  const { observer } = scope.binder.environment;
  const relation = findRelation(node, scope);
  observer?.relation?.(node, relation);
  if (relation.kind === 'systemTable') throw notSupported('changing a system catalog', node.span);
  if (
    relation.kind === 'index' ||
    relation.kind === 'sequence' ||
    (relation.kind === 'table' && relation.materialized)
  ) {
    const kind = relation.kind === 'table' ? 'materialized view' : relation.kind;
    throw errorAt(SqlState.wrongObjectType, `cannot change ${kind} "${relation.name}"`, node.span);
  }
  const { plan, item } = bindStoredRelation(relation, node, scope);
  const unwrapped = unwrap(plan);
  const views = relation.kind === 'view' ? layersOf(relation, scope) : [];
  const hasNothingToSet =
    verb !== 'delete from' && views?.some(({ positions }) => positions.every((position) => position < 0));
  if (!unwrapped || !views || hasNothingToSet)
    throw errorAt(SqlState.objectNotInPrerequisiteState, `cannot ${verb} view "${relation.name}"`, node.span);
  const { source, conditions, bindings } = unwrapped;
  scope.binder.tables.push({ table: source.table, mode: 'write' });
  const columns = item.columns.map((column) => ({ ...column, value: inlined(column.value, bindings) }));
  return {
    source,
    item: { ...item, columns },
    rows: filter({ kind: 'scan', source }, conditions),
    views,
    checkOptions: checkOptionsOf(views, conditions),
  };
}

/** A column of the target, with its position in the table. */
export type WrittenColumn = Readonly<{ position: number; definition: TableColumn }>;

export function writtenColumn({ source, item }: WriteTarget, name: string, span: Span): WrittenColumn {
  const column = item.columns.find((each) => each.name === name);
  const owner = item.relation?.name;
  if (!column) {
    const hint = didYouMean(
      name,
      item.columns.map((each) => each.name),
    );
    throw errorAt(
      SqlState.undefinedColumn,
      `column "${name}" of relation "${owner}" does not exist`,
      span,
      hint,
    );
  }
  const position = column.value.kind === 'column' ? source.columns.indexOf(column.value.column) : -1;
  if (position < 0) throw refusal(`cannot write to column "${name}" of view "${owner}"`, span);
  return { position, definition: source.table.columns[position] };
}

/** The scope's first item is the target. */
export function withReturning(
  plan: Plan,
  nodes: readonly ast.Target[],
  outer: Scope,
  xmax?: Expr,
): BoundWrite {
  if (nodes.length === 0) return { plan, outputs: null };
  const [target, ...others] = outer.items;
  const scope = { ...inClause(outer, 'RETURNING'), items: [{ ...target, returned: { xmax } }, ...others] };
  const targets = bindTargets(nodes, scope);
  if (targets.length === 0) throw syntaxError('RETURNING must have at least one column', nodes[0].span);
  settleTargets(targets, scope);
  return new Projection().finish(plan, targets);
}
