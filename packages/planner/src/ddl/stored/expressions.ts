/** Turns expressions into the text that the catalog keeps, and finds what they depend on. */
import {
  type Catalog,
  columnNumbered,
  type Dependency,
  EMPTY_SEARCH_PATH,
  FIRST_USER_OID,
  type Sequence,
  type StoredSql,
  type Table,
  type TableColumn,
  type View,
} from '@minisql/catalog';
import type { SqlFunction } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import { quoteIdentifier, quoteLiteral } from '@minisql/parser';
import { defaultValueContext, type SqlType, type Value, type ValueContext } from '@minisql/types';
import { asCondition, coerceToColumn, settled } from '../../bind/types/coerce.js';
import type { Environment } from '../../environment.js';
import type { Column, Expr } from '../../plan/expression.js';
import { operandsOf } from '../../plan/map-expression.js';
import { volatilityOf } from '../../plan/volatility.js';
import { type PrintOptions, printExpr } from '../../print/expression.js';
import { qualifiedName } from '../../print/names.js';
import type { SchemaChange } from '../schema-change.js';
import { ownerOfRowType } from '../types/uses.js';
import { type BoundExpression, bindOver, type Subject } from './binding.js';

export type StoredExpression = Readonly<{ stored: StoredSql; expr: Expr }>;

/** Collects the objects that SQL mentions, each once. */
export class Mentions {
  readonly #found = new Map<string, Dependency>();

  constructor(private readonly catalog: Catalog) {}

  get dependencies(): Dependency[] {
    return [...this.#found.values()];
  }

  add(dependency: Dependency): void {
    if (dependency.oid >= FIRST_USER_OID)
      this.#found.set(`${dependency.oid} ${dependency.column}`, dependency);
  }

  addType(type: SqlType): void {
    this.addCallee({ oid: type.oid, extension: (type.element ?? type).extension });
  }

  addCallee({ oid, extension }: Pick<SqlFunction, 'oid' | 'extension'>): void {
    const installed = extension === undefined ? undefined : this.catalog.findExtension(extension);
    this.add({ oid: installed?.oid ?? oid ?? 0 });
  }

  addConstant(type: SqlType, value: Value): void {
    this.addType(type);
    if (namesObject(type) && typeof value === 'number') this.add({ oid: value });
  }
}

/** Whether a constant of the type is an OID that is written as a name, like a `regclass`. */
export function namesObject(type: SqlType): boolean {
  return type.oid < FIRST_USER_OID && type.name.startsWith('reg');
}

/** Prints constants the same way whatever the session's settings and search path are. */
export function storedContext(environment: Environment, catalog: Catalog): ValueContext {
  return {
    ...defaultValueContext,
    objectNames: environment.builtins.objectNames(catalog, EMPTY_SEARCH_PATH),
  };
}

function isWholeRow(expr: Expr, relation: Table | View): boolean {
  return (
    expr.kind === 'row' &&
    expr.type.oid === relation.rowType &&
    expr.fields.every(({ span }) => span === expr.span)
  );
}

export function usesWholeRow(expr: Expr, table: Table): boolean {
  return isWholeRow(expr, table) || operandsOf(expr).some((operand) => usesWholeRow(operand, table));
}

export const isImmutable = (expr: Expr): boolean => volatilityOf(expr) === 'immutable';

function dependenciesIn({ expr, subject, numbers, scope }: BoundExpression): Dependency[] {
  const { catalog } = scope.binder.environment;
  const mentions = new Mentions(catalog);
  const table = 'table' in subject ? subject.table : null;
  const visit = (part: Expr): void => {
    if (part.kind === 'constant') mentions.addConstant(part.type, part.value);
    else if (part.kind !== 'column' || table) mentions.addType(part.type);
    if (part.kind === 'call') mentions.addCallee(part.callee);
    const column = part.kind === 'column' ? numbers.get(part.column) : undefined;
    if (table && column !== undefined) mentions.add({ oid: table.oid, column });
    if (part.kind === 'field') {
      const owner = ownerOfRowType(catalog, part.record.type);
      if (owner) mentions.add({ oid: owner.oid, column: owner.columns[part.index].number });
    }
    if (table && isWholeRow(part, table)) return;
    for (const operand of part.kind === 'domain' ? [part.operand] : operandsOf(part)) visit(operand);
  };
  visit(expr);
  return mentions.dependencies;
}

/** Prints an expression under the names that its columns and objects have in `options.catalog`. */
export function printBound({ expr, subject, numbers }: BoundExpression, options: PrintOptions): string {
  if (subject.kind === 'none') return printExpr(expr, options);
  if (subject.kind === 'domain') return printExpr(expr, { ...options, columnName: () => 'VALUE' });
  const table = options.catalog.get(subject.table.kind, subject.table.oid);
  const rowName = (column: Column): string => (subject.kind === 'trigger' ? `${column.qualifier}.` : '');
  // A column that the same statement drops can still be read by its USING clauses.
  const holder = (number: number): Table | View =>
    table.columns.some((each) => each.number === number) ? table : subject.table;
  return printExpr(expr, {
    ...options,
    columnName(column) {
      const number = numbers.get(column) as number;
      return rowName(column) + quoteIdentifier(columnNumbered(holder(number), number).name);
    },
    override(part) {
      if (part.kind !== 'row' || !isWholeRow(part, table)) return undefined;
      const [first] = part.fields;
      return `${(first?.kind === 'column' && rowName(first.column)) || `${quoteIdentifier(table.name)}.`}*`;
    },
  });
}

export function storeBound(bound: BoundExpression, catalog: Catalog): StoredSql {
  const context = storedContext(bound.scope.binder.environment, catalog);
  const sql = printBound(bound, { catalog, searchPath: EMPTY_SEARCH_PATH, context, isStored: true });
  return { sql, dependencies: dependenciesIn(bound) };
}

function store(change: SchemaChange, bound: BoundExpression, expr: Expr): StoredExpression {
  return { stored: storeBound({ ...bound, expr }, change.catalog), expr };
}

export function storeExpression(
  change: SchemaChange,
  node: ast.Expr,
  subject: Subject,
  clause: string,
): StoredExpression {
  const bound = bindOver(node, subject, clause, change.environment);
  return store(change, bound, settled(bound.expr, bound.scope));
}

export function storeCondition(
  change: SchemaChange,
  node: ast.Expr,
  subject: Subject,
  clause: string,
): StoredExpression {
  const bound = bindOver(node, subject, clause, change.environment);
  const construct = clause === 'check constraints' ? 'CHECK' : 'WHERE';
  return store(change, bound, asCondition(bound.expr, construct, bound.scope));
}

/** An expression whose value goes into a column. */
export function storeValue(
  change: SchemaChange,
  node: ast.Expr,
  subject: Subject,
  clause: string,
  column: Pick<TableColumn, 'name' | 'type' | 'modifier'>,
): StoredExpression {
  const bound = bindOver(node, subject, clause, change.environment);
  return store(
    change,
    bound,
    coerceToColumn(bound.expr, { ...column, type: change.catalog.type(column.type) }, bound.scope),
  );
}

export function nextValueOf({ catalog }: SchemaChange, sequence: Sequence): StoredSql {
  return {
    sql: `nextval(${quoteLiteral(qualifiedName(sequence, catalog))}::regclass)`,
    dependencies: [{ oid: sequence.oid }],
  };
}
