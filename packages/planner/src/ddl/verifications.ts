/** The queries that hold existing rows to the rules which a statement adds or whose columns it converts. */
import {
  type Catalog,
  type CheckConstraint,
  type Constraint,
  columnNumbered,
  type Domain,
  type ForeignKey,
  type Table,
  type TableColumn,
} from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { quoteIdentifier } from '@minisql/parser';
import { qualifiedName } from '../print/names.js';
import type { Verification } from './ddl-plan.js';
import type { SchemaChange } from './schema-change.js';
import { columnsOfDomain } from './types/uses.js';

function about(catalog: Catalog, table: Table): Readonly<{ schema: string; table: string }> {
  return { schema: catalog.schemaOf(table).name, table: table.name };
}

function findRow(catalog: Catalog, table: Table, condition: string, error: () => SqlError): Verification {
  return {
    table,
    sql: `SELECT FROM ${qualifiedName(table, catalog)} WHERE ${condition} LIMIT 1`,
    violation: error,
  };
}

function noNulls(catalog: Catalog, table: Table, { name }: TableColumn): Verification {
  const message = `column "${name}" of relation "${table.name}" contains null values`;
  return findRow(
    catalog,
    { ...table, columns: table.columns.map((column) => ({ ...column, notNull: false })) },
    `num_nulls(${quoteIdentifier(name)}) = 1`,
    () => new SqlError(SqlState.notNullViolation, message, { ...about(catalog, table), column: name }),
  );
}

function checkHolds(catalog: Catalog, table: Table, { name, condition }: CheckConstraint): Verification {
  const message = `check constraint "${name}" of relation "${table.name}" is violated by some row`;
  return findRow(
    catalog,
    table,
    `NOT (${condition.sql})`,
    () => new SqlError(SqlState.checkViolation, message, { ...about(catalog, table), constraint: name }),
  );
}

function parentsExist(catalog: Catalog, table: Table, key: ForeignKey): Verification {
  const parent = catalog.get('table', key.referencedTable);
  const names = key.columns.map((number) => columnNumbered(table, number).name);
  const own = names.map((name) => `child.${quoteIdentifier(name)}`);
  const matches = key.referencedColumns.map(
    (number, position) => `parent.${quoteIdentifier(columnNumbered(parent, number).name)} = ${own[position]}`,
  );
  const isChecked = own
    .map((column) => `${column} IS NOT NULL`)
    .join(key.match === 'full' ? ' OR ' : ' AND ');
  const shown = own.map((column) => `${column}::text`).join(', ');
  const parentRows = `SELECT FROM ${qualifiedName(parent, catalog)} AS parent WHERE ${matches.join(' AND ')}`;
  const sql = `SELECT ${shown} FROM ${qualifiedName(table, catalog)} AS child
    WHERE (${isChecked}) AND NOT EXISTS (${parentRows}) LIMIT 1`;
  const violation: Verification['violation'] = (row) =>
    new SqlError(
      SqlState.foreignKeyViolation,
      `insert or update on table "${table.name}" violates foreign key constraint "${key.name}"`,
      {
        ...about(catalog, table),
        constraint: key.name,
        detail: row.includes(null)
          ? 'MATCH FULL does not allow mixing of null and nonnull key values.'
          : `Key (${names.join(', ')})=(${row.join(', ')}) is not present in table "${parent.name}".`,
      },
    );
  return { table, sql, violation };
}

function ofConstraint({ catalog }: Pick<SchemaChange, 'catalog'>, constraint: Constraint): Verification[] {
  const table = catalog.get('table', constraint.table);
  if (constraint.type === 'check') return [checkHolds(catalog, table, constraint)];
  return constraint.type === 'foreignKey' ? [parentsExist(catalog, table, constraint)] : [];
}

/** Whether a rewrite gives the column new values. A generated one is computed again. */
function isConverted(change: SchemaChange, table: number, column: number): boolean {
  return change.rewrites.get(table)?.values.has(column) ?? false;
}

function ofColumns(change: SchemaChange, before: Table, after: Table): Verification[] {
  const wasNotNull = new Set(
    before.columns.filter((column) => column.notNull).map((column) => column.number),
  );
  return after.columns
    .filter(
      ({ notNull, number }) => notNull && (!wasNotNull.has(number) || isConverted(change, after.oid, number)),
    )
    .map((column) => noNulls(change.catalog, after, column));
}

function constraintsOnConverted(change: SchemaChange, table: Table): Constraint[] {
  const touches = (columns: readonly number[]): boolean =>
    columns.some((column) => isConverted(change, table.oid, column));
  return [
    ...change.catalog.constraintsOf(table).filter((constraint) => touches(constraint.columns)),
    ...change.catalog.foreignKeysTo(table).filter((key) => touches(key.referencedColumns)),
  ];
}

function ofDomain(
  change: Pick<SchemaChange, 'catalog' | 'lock'>,
  before: Pick<Domain, 'checks' | 'notNull'>,
  after: Domain,
): Verification[] {
  const { catalog } = change;
  const wasValid = new Set(before.checks.filter((check) => check.validated).map((check) => check.oid));
  const rules = after.checks
    .filter((check) => check.validated && !wasValid.has(check.oid))
    .map(({ condition }) => ({
      breach: `NOT (${condition.sql})`,
      code: SqlState.checkViolation as string,
      found: 'values that violate the new constraint',
    }));
  if (after.notNull && !before.notNull)
    rules.push({ breach: 'num_nulls(value) = 1', code: SqlState.notNullViolation, found: 'null values' });
  if (rules.length === 0) return [];
  return columnsOfDomain(catalog, after).flatMap(({ table, column }) => {
    change.lock(table, 'share');
    const values = `(SELECT ${quoteIdentifier(column.name)} AS value FROM ${qualifiedName(table, catalog)}) AS stored`;
    return rules.map(({ breach, code, found }) => ({
      table,
      sql: `SELECT FROM ${values} WHERE ${breach} LIMIT 1`,
      violation: () =>
        new SqlError(code, `column "${column.name}" of table "${table.name}" contains ${found}`, {
          ...about(catalog, table),
          column: column.name,
        }),
    }));
  });
}

export function planVerifications(change: SchemaChange): Verification[] {
  const verifications: Verification[] = [];
  const constraints = new Set<Constraint>();
  for (const { before, after } of change.changes) {
    if (before?.kind === 'table' && after?.kind === 'table') {
      verifications.push(...ofColumns(change, before, after));
      for (const constraint of constraintsOnConverted(change, after)) constraints.add(constraint);
    } else if (before?.kind === 'domain' && after?.kind === 'domain') {
      verifications.push(...ofDomain(change, before, after));
    } else if (after?.kind === 'constraint' && change.original.object(after.table)) {
      if (before?.kind !== 'constraint' || !before.validated) constraints.add(after);
    }
  }
  const validated = [...constraints].filter((constraint) => constraint.validated);
  return [...verifications, ...validated.flatMap((constraint) => ofConstraint(change, constraint))];
}

/** The queries for every rule that the rows of a catalog's tables must satisfy, but for unique keys. */
export function planAllVerifications(catalog: Catalog): Verification[] {
  return [
    ...catalog.all('table').flatMap((table) => [
      ...table.columns.filter(({ notNull }) => notNull).map((column) => noNulls(catalog, table, column)),
      ...catalog
        .constraintsOf(table)
        .filter(({ validated }) => validated)
        .flatMap((constraint) => ofConstraint({ catalog }, constraint)),
    ]),
    ...catalog
      .all('domain')
      .flatMap((domain) => ofDomain({ catalog, lock() {} }, { checks: [], notNull: false }, domain)),
  ];
}
