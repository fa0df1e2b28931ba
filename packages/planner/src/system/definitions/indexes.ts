import type { Index, IndexKey, Table } from '@minisql/catalog';
import { quoteIdentifier, quoteLiteral } from '@minisql/parser';
import { extensionOfOperatorClass } from '../../ddl/tables/operator-classes.js';
import { extensionQualifier } from '../../print/names.js';
import type { SystemContext } from '../context.js';
import { operatorClassesOf } from '../entries/operator-classes.js';
import { bindStoredText, clauses, showBound, showColumns, showStored, showTarget } from './expressions.js';

function showKey(
  { column, expression }: IndexKey,
  table: Table,
  context: SystemContext,
  pretty: boolean,
): string {
  if (!expression) return showColumns(table, [column ?? 0]);
  const bound = bindStoredText(expression.sql, { kind: 'table', table }, context);
  const { expr } = bound;
  const looksLikeCall =
    expr.kind === 'call'
      ? /^\w/.test(expr.callee.name)
      : ['coalesce', 'nullif', 'extreme'].includes(expr.kind);
  const text = showBound(bound, context, pretty);
  return looksLikeCall ? text : `(${text})`;
}

/** A key or an INCLUDE column, counted from 1, without its options. */
export function indexColumnDefinition(
  index: Index,
  number: number,
  context: SystemContext,
  pretty: boolean,
): string {
  const table = context.catalog.get('table', index.table);
  const key = index.keys[number - 1];
  if (key) return showKey(key, table, context, pretty);
  const included = index.include[number - 1 - index.keys.length];
  return included === undefined ? '' : showColumns(table, [included]);
}

function showOperatorClass(name: string, { catalog, searchPath }: SystemContext): string {
  const extension = extensionOfOperatorClass(name);
  const schema = extension === undefined ? null : extensionQualifier(extension, catalog, searchPath);
  return schema === null ? name : `${quoteIdentifier(schema)}.${name}`;
}

function showOption(entry: string): string {
  const [name, value] = entry.split('=');
  return `${name}=${quoteIdentifier(value) === value ? value : quoteLiteral(value)}`;
}

export function indexDefinition(index: Index, context: SystemContext, pretty = false): string {
  const table = context.catalog.get('table', index.table);
  const operatorClasses = operatorClassesOf(index, context);
  const keys = index.keys.map((key, position) =>
    clauses(
      showKey(key, table, context, pretty),
      key.collation && `COLLATE ${quoteIdentifier(key.collation)}`,
      !operatorClasses[position].isDefault && showOperatorClass(operatorClasses[position].name, context),
      key.descending && 'DESC',
      key.nullsFirst !== key.descending && (key.nullsFirst ? 'NULLS FIRST' : 'NULLS LAST'),
    ),
  );
  return clauses(
    index.unique ? 'CREATE UNIQUE INDEX' : 'CREATE INDEX',
    `${quoteIdentifier(index.name)} ON ${showTarget(table, context, pretty)}`,
    `USING ${index.method} (${keys.join(', ')})`,
    index.include.length > 0 && `INCLUDE (${showColumns(table, index.include)})`,
    !index.nullsDistinct && 'NULLS NOT DISTINCT',
    index.options && `WITH (${index.options.map(showOption).join(', ')})`,
    index.predicate && `WHERE ${showStored(index.predicate.sql, { kind: 'table', table }, context, pretty)}`,
  );
}
