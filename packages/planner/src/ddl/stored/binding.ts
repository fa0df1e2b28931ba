/** Binds the expressions and queries that definitions hold. */
import type { Domain, ObjectName, Table, View } from '@minisql/catalog';
import type * as ast from '@minisql/parser';
import { walk } from '@minisql/parser';
import { statementScope } from '../../bind/binder.js';
import { refusal } from '../../bind/errors.js';
import { bind, type RangeItem, type Scope } from '../../bind/scope.js';
import { columnsOf, relationItem } from '../../bind/table-expressions.js';
import type { Environment } from '../../environment.js';
import { newColumn, reference } from '../../plan/build.js';
import type { Column, Expr } from '../../plan/expression.js';

/** What an expression may read: nothing, a row, a trigger's `old` and `new`, or a domain's `VALUE`. */
export type Subject =
  | Readonly<{ kind: 'none' }>
  | Readonly<{ kind: 'table' | 'trigger'; table: Table | View }>
  | Readonly<{ kind: 'domain'; domain: Domain }>;

export interface BoundExpression {
  readonly expr: Expr;
  readonly subject: Subject;
  readonly scope: Scope;
  /** The number of the table's column that each bound column stands for. */
  readonly numbers: ReadonlyMap<Column, number>;
}

/** A definition outlives its statement, so it cannot use that statement's parameters or variables. */
export function withoutCaller(environment: Environment): Environment {
  return { ...environment, parameterTypes: undefined, variables: undefined, observer: undefined };
}

function itemsOf(subject: Subject, environment: Environment, numbers: Map<Column, number>): RangeItem[] {
  const { catalog } = environment;
  if (subject.kind === 'none') return [];
  if (subject.kind === 'domain') {
    const value = reference(newColumn('value', catalog.type(subject.domain.base), subject.domain.modifier));
    return [{ name: null, columns: [{ qualifier: null, name: 'value', value, origin: null }] }];
  }
  const { table } = subject;
  return (subject.kind === 'trigger' ? ['old', 'new'] : [table.name]).map((qualifier) => {
    const columns = columnsOf(table, qualifier, environment);
    for (const [position, column] of columns.entries()) numbers.set(column, table.columns[position].number);
    return {
      ...relationItem(table, qualifier, columns.map(reference), null),
      schema: catalog.schemaOf(table).name,
    };
  });
}

function refuseColumn({ kind, span }: ast.Node): void {
  if (kind === 'column') throw refusal('cannot use column reference in DEFAULT expression', span);
}

export function bindOver(
  node: ast.Expr,
  subject: Subject,
  clause: string,
  environment: Environment,
): BoundExpression {
  if (subject.kind === 'none') walk(node, refuseColumn);
  const numbers = new Map<Column, number>();
  const items = itemsOf(subject, environment, numbers);
  const scope: Scope = { ...statementScope(withoutCaller(environment)), items, clause, standalone: true };
  return { expr: bind(node, scope), subject, scope, numbers };
}

export function columnsOfQuery(query: ast.Query, environment: Environment): Column[] {
  const scope = statementScope(environment);
  return scope.binder.query(query, scope).outputs.map(({ name, column }) => ({ ...column, name }));
}

export function isSystemRelation({ schema, name }: ObjectName, { builtins }: Environment): boolean {
  return builtins.relation(schema ?? 'pg_catalog', name) !== undefined;
}
