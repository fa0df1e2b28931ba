/** The errors for rows that break a constraint, with the fields that drivers read. */
import type { Table } from '@minisql/catalog';
import { SqlError, type SqlErrorFields, SqlState } from '@minisql/errors';
import { type BoundIndex, type CatalogContext, printExpr, type TableRules } from '@minisql/planner/internal';
import type { SqlType, Value } from '@minisql/types';

const LONGEST_SHOWN_VALUE = 64;

export function tableFields(table: Table, { catalog }: CatalogContext): SqlErrorFields {
  return { schema: catalog.schemaOf(table).name, table: table.name };
}

export function shownValues(
  values: readonly Value[],
  typed: readonly { type: SqlType }[],
  context: CatalogContext,
): string[] {
  return values.map((value, index) => (value === null ? 'null' : typed[index].type.format(value, context)));
}

function failingRow(
  { table, columns }: TableRules,
  row: readonly Value[],
  context: CatalogContext,
): SqlErrorFields {
  const clipped = (text: string): string =>
    text.length > LONGEST_SHOWN_VALUE ? `${text.slice(0, LONGEST_SHOWN_VALUE)}...` : text;
  const values = shownValues(row, columns, context).map(clipped);
  return { ...tableFields(table, context), detail: `Failing row contains (${values.join(', ')}).` };
}

export function notNullViolation(
  rules: TableRules,
  position: number,
  row: readonly Value[],
  context: CatalogContext,
): SqlError {
  const column = rules.columns[position].name;
  const message = `null value in column "${column}" of relation "${rules.table.name}" violates not-null constraint`;
  return new SqlError(SqlState.notNullViolation, message, { ...failingRow(rules, row, context), column });
}

export function checkViolation(
  rules: TableRules,
  constraint: string,
  row: readonly Value[],
  context: CatalogContext,
): SqlError {
  const message = `new row for relation "${rules.table.name}" violates check constraint "${constraint}"`;
  return new SqlError(SqlState.checkViolation, message, { ...failingRow(rules, row, context), constraint });
}

export function uniqueViolation(
  table: Table,
  { index, keys }: BoundIndex,
  key: readonly Value[],
  context: CatalogContext,
): SqlError {
  const names = keys.map((expr) =>
    printExpr(expr, { catalog: context.catalog, searchPath: context.searchPath, context }),
  );
  return new SqlError(
    SqlState.uniqueViolation,
    `duplicate key value violates unique constraint "${index.name}"`,
    {
      ...tableFields(table, context),
      constraint: index.name,
      detail: `Key (${names.join(', ')})=(${shownValues(key, keys, context).join(', ')}) already exists.`,
    },
  );
}

/** Without a `constraint`, it is the domain's NOT NULL that was broken. */
export function failDomain(
  type: SqlType,
  constraint: string | undefined,
  { catalog }: CatalogContext,
): never {
  const domain = catalog.object(type.oid);
  const schema = domain?.kind === 'domain' ? catalog.schemaOf(domain).name : undefined;
  const fields = { schema, dataType: type.name, constraint };
  if (constraint === undefined) {
    throw new SqlError(
      SqlState.notNullViolation,
      `domain ${type.displayName} does not allow null values`,
      fields,
    );
  }
  const message = `value for domain ${type.displayName} violates check constraint "${constraint}"`;
  throw new SqlError(SqlState.checkViolation, message, fields);
}
