/** Turns column definitions into a table's columns, for CREATE TABLE and ADD COLUMN alike. */
import {
  columnNamed,
  columnNumbered,
  type Sequence,
  type StoredSql,
  type Table,
  type TableColumn,
} from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type {
  ColumnConstraint,
  ColumnDefinition,
  Constraint,
  Expr,
  IdentityClause,
  QualifiedName,
  TypedName,
  TypeName,
} from '@minisql/parser';
import { baseType, type SqlType } from '@minisql/types';
import { checkCollation } from '../../bind/expression/bind-expression.js';
import { resolveType } from '../../bind/types/resolve-type.js';
import { invalidDefinition, invalidTable, malformed, refused, SYSTEM_COLUMNS } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { addColumnSequence } from '../sequences.js';
import { isImmutable, nextValueOf, storeValue, usesWholeRow } from '../stored/expressions.js';

const MAX_COLUMNS = 1600;
const SERIAL_TYPES: ReadonlyMap<string, string> = new Map([
  ['smallserial', 'int2'],
  ['serial2', 'int2'],
  ['serial', 'int4'],
  ['serial4', 'int4'],
  ['bigserial', 'int8'],
  ['serial8', 'int8'],
]);

export function refuseSystemColumnName(name: string): void {
  if (!SYSTEM_COLUMNS.has(name)) return;
  throw new SqlError(SqlState.duplicateColumn, `column name "${name}" conflicts with a system column name`);
}

export function checkColumnList(columns: readonly TableColumn[]): void {
  if (columns.length > MAX_COLUMNS) {
    throw new SqlError(SqlState.tooManyColumns, `tables can have at most ${MAX_COLUMNS} columns`);
  }
  const names = new Set<string>();
  for (const { name } of columns) {
    if (names.has(name))
      throw new SqlError(SqlState.duplicateColumn, `column "${name}" specified more than once`);
    names.add(name);
  }
}

export function plainColumn(
  { name, type, modifier }: Readonly<{ name: string; type: SqlType; modifier: number }>,
  number: number,
): TableColumn {
  const { category, displayName } = type.element ?? type;
  if (category === 'P' || category === 'X')
    throw invalidTable(`column "${name}" has pseudo-type ${displayName}`);
  return {
    name,
    number,
    type: type.oid,
    modifier,
    notNull: false,
    default: null,
    generated: null,
    identity: null,
  };
}

export function collationFor(type: SqlType, collation: QualifiedName | null): string | undefined {
  if (!collation) return undefined;
  checkCollation(collation);
  if (baseType(baseType(type).element ?? type).category === 'S') return collation.name;
  throw new SqlError(SqlState.datatypeMismatch, `collations are not supported by type ${type.displayName}`);
}

export function typedColumn(
  change: SchemaChange,
  { name, type, collation }: Pick<TypedName, 'name' | 'type' | 'collation'>,
  number: number,
): TableColumn {
  const resolved = resolveType(type, change.environment);
  return { ...plainColumn({ name, ...resolved }, number), collation: collationFor(resolved.type, collation) };
}

function serialBase(type: TypeName): TypeName | null {
  const name = type.schema === null ? SERIAL_TYPES.get(type.name) : undefined;
  if (name === undefined) return null;
  if (type.arrayDimensions > 0) throw refused('array of serial is not implemented');
  return { ...type, name };
}

function checkClauses(definition: ColumnDefinition, table: string): void {
  const kinds = definition.constraints.map((constraint) => constraint.kind);
  if (serialBase(definition.type)) kinds.push('columnDefault', 'notNull');
  const count = (kind: ColumnConstraint['kind']): number => kinds.filter((each) => each === kind).length;
  const [defaults, identities, generations] = [count('columnDefault'), count('identity'), count('generated')];
  const conflicts = [
    [count('nullable') > 0 && count('notNull') + identities > 0, 'conflicting NULL/NOT NULL declarations'],
    [defaults > 1, 'multiple default values specified'],
    [identities > 1, 'multiple identity specifications'],
    [generations > 1, 'multiple generation clauses specified'],
    [defaults > 0 && identities > 0, 'both default and identity specified'],
    [defaults > 0 && generations > 0, 'both default and generation expression specified'],
    [identities > 0 && generations > 0, 'both identity and generation expression specified'],
  ] as const;
  const conflict = conflicts.find(([holds]) => holds);
  if (conflict) throw malformed(`${conflict[1]} for column "${definition.name}" of table "${table}"`);
}

/** A column with its type and NOT NULL. The rest needs the table to exist: see `completeColumns`. */
export function declaredColumn(
  change: SchemaChange,
  definition: ColumnDefinition,
  table: string,
  number: number,
): TableColumn {
  const serial = serialBase(definition.type);
  const column = typedColumn(change, { ...definition, type: serial ?? definition.type }, number);
  checkClauses(definition, table);
  return {
    ...column,
    notNull: serial !== null || definition.constraints.some(({ kind }) => kind === 'notNull'),
  };
}

export function storeDefault(
  change: SchemaChange,
  column: Pick<TableColumn, 'name' | 'type' | 'modifier'>,
  expression: Expr | null,
): StoredSql | null {
  if (!expression) return null;
  const { stored, expr } = storeValue(change, expression, { kind: 'none' }, 'DEFAULT expressions', column);
  // A null default says nothing, unless it overrides a domain's.
  const isNull = expr.kind === 'constant' && expr.value === null && !change.catalog.type(column.type).base;
  return isNull ? null : stored;
}

function storeGeneration(
  change: SchemaChange,
  table: Table,
  column: TableColumn,
  expression: Expr,
): StoredSql {
  const { stored, expr } = storeValue(
    change,
    expression,
    { kind: 'table', table },
    'column generation expressions',
    column,
  );
  if (usesWholeRow(expr, table)) {
    throw invalidDefinition(
      'cannot use whole-row variable in column generation expression',
      'This would cause the generated column to depend on its own value.',
    );
  }
  if (!isImmutable(expr)) throw invalidDefinition('generation expression is not immutable');
  return stored;
}

function refuseChainedGeneration(table: Table): void {
  for (const { oid, column } of table.columns.flatMap(({ generated }) => generated?.dependencies ?? [])) {
    const source = oid === table.oid && column !== undefined ? columnNumbered(table, column) : null;
    if (!source?.generated) continue;
    throw invalidDefinition(
      `cannot use generated column "${source.name}" in column generation expression`,
      'A generated column cannot reference another generated column.',
    );
  }
}

export function withIdentity(
  change: SchemaChange,
  table: Table,
  column: TableColumn,
  { mode, options }: Pick<IdentityClause, 'mode' | 'options'>,
  model?: Sequence,
): TableColumn {
  const sequence = addColumnSequence(change, table, column, options, model);
  return { ...column, notNull: true, identity: { always: mode === 'always', sequence: sequence.oid } };
}

function completed(
  change: SchemaChange,
  table: Table,
  column: TableColumn,
  definition: ColumnDefinition,
): TableColumn {
  if (serialBase(definition.type)) {
    return { ...column, default: nextValueOf(change, addColumnSequence(change, table, column, [])) };
  }
  for (const clause of definition.constraints) {
    if (clause.kind === 'identity') return withIdentity(change, table, column, clause);
    if (clause.kind === 'columnDefault')
      return { ...column, default: storeDefault(change, column, clause.expression) };
    if (clause.kind === 'generated')
      return { ...column, generated: storeGeneration(change, table, column, clause.expression) };
  }
  return column;
}

/** Gives declared columns, which are in the catalog by now, their defaults, identities and generation. */
export function completeColumns(
  change: SchemaChange,
  declared: Table,
  definitions: readonly ColumnDefinition[],
): void {
  const table = change.current(declared);
  const columns = [...table.columns];
  for (const definition of definitions) {
    const column = columnNamed(table, definition.name) as TableColumn;
    columns[columns.indexOf(column)] = completed(change, table, column, definition);
  }
  change.put({ ...table, columns });
  refuseChainedGeneration(change.current(table));
}

export function constraintsOfColumn({ constraints }: ColumnDefinition): Constraint[] {
  return constraints.filter(
    (each) => each.kind === 'check' || each.kind === 'key' || each.kind === 'foreignKey',
  );
}
