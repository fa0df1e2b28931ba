import {
  columnNamed,
  columnNumbered,
  type Index,
  type IndexKey,
  type IndexMethod,
  type StoredSql,
  type Table,
} from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { type CreateIndex, type Expr, type IndexElement, parseExpression } from '@minisql/parser';
import { RECORD, type SqlType } from '@minisql/types';
import { outputNameOf } from '../../bind/query/output-name.js';
import { distinctNames, generateName } from '../generated-names.js';
import { requireRelation } from '../lookup.js';
import { claimRelationName } from '../namespace.js';
import {
  invalidDefinition,
  invalidTable,
  refused,
  refuseSystemColumn,
  unsuitableRelation,
} from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { bindOver } from '../stored/binding.js';
import { isImmutable, storeCondition, storeExpression } from '../stored/expressions.js';
import { collationFor } from './columns.js';
import { checkOperatorClass } from './operator-classes.js';
import { storageParameters } from './storage-parameters.js';

const METHODS: readonly IndexMethod[] = ['btree', 'hash', 'gin', 'gist', 'spgist', 'brin'];
const MAX_INDEX_COLUMNS = 32;

function keyType(change: SchemaChange, table: Table, key: IndexKey): SqlType {
  if (key.expression) {
    return bindOver(
      parseExpression(key.expression.sql),
      { kind: 'table', table },
      'index expressions',
      change.environment,
    ).expr.type;
  }
  return change.catalog.type(columnNumbered(table, key.column as number).type);
}

/** Whether the method can do what the index asks, over keys of their present types. */
export function checkIndex(
  change: SchemaChange,
  table: Table,
  { method, keys, include, unique }: Index,
): void {
  if (keys.length + include.length > MAX_INDEX_COLUMNS) {
    throw new SqlError(
      SqlState.tooManyColumns,
      `cannot use more than ${MAX_INDEX_COLUMNS} columns in an index`,
    );
  }
  const lacks = (feature: string): SqlError =>
    refused(`access method "${method}" does not support ${feature}`);
  if (unique && method !== 'btree') throw lacks('unique indexes');
  if (include.length > 0 && ['hash', 'gin', 'brin'].includes(method)) throw lacks('included columns');
  if (keys.length > 1 && (method === 'hash' || method === 'spgist')) throw lacks('multicolumn indexes');
  for (const key of keys)
    checkOperatorClass(change.catalog, method, keyType(change, table, key), key.operatorClass);
}

export function nameForIndex(
  change: SchemaChange,
  table: Table,
  { keys, include }: Index,
  label: 'pkey' | 'key' | 'idx',
  written: readonly IndexElement[] = [],
): string {
  const columnName = (number: number): string => columnNumbered(table, number).name;
  const keyName = ({ column, expression }: IndexKey, position: number): string =>
    expression
      ? outputNameOf(written[position]?.expression ?? parseExpression(expression.sql)).replace(
          '?column?',
          'expr',
        )
      : columnName(column as number);
  const names = label === 'pkey' ? [] : [...keys.map(keyName), ...include.map(columnName)];
  return generateName(change.catalog, table, distinctNames(names), label);
}

function columnNumber(table: Table, name: string): number {
  const column = columnNamed(table, name);
  if (column) return column.number;
  refuseSystemColumn(name);
  throw new SqlError(SqlState.undefinedColumn, `column "${name}" does not exist`);
}

function keySource(
  change: SchemaChange,
  table: Table,
  expression: Expr,
): Pick<IndexKey, 'column' | 'expression'> {
  const isWholeRow =
    expression.kind === 'column' && expression.name === table.name && !columnNamed(table, table.name);
  if (expression.kind === 'column' && expression.qualifiers.length === 0 && !isWholeRow) {
    return { column: columnNumber(table, expression.name), expression: null };
  }
  const { stored, expr } = storeExpression(change, expression, { kind: 'table', table }, 'index expressions');
  if (!isImmutable(expr)) throw invalidDefinition('functions in index expression must be marked IMMUTABLE');
  if (expr.type.oid === RECORD.oid)
    throw invalidTable('an index expression cannot have the pseudo-type record');
  const plain = expr.kind === 'column' ? columnNamed(table, expr.column.name) : undefined;
  return plain ? { column: plain.number, expression: null } : { column: null, expression: stored };
}

function keyOf(change: SchemaChange, table: Table, element: IndexElement): IndexKey {
  const descending = element.direction === 'desc';
  const nullsFirst = element.nulls === null ? descending : element.nulls === 'first';
  const key = {
    ...keySource(change, table, element.expression),
    descending,
    nullsFirst,
    operatorClass: element.operatorClass?.name,
  };
  const collation =
    element.collation ?? (element.expression.kind === 'collate' ? element.expression.collation : null);
  return collation ? { ...key, collation: collationFor(keyType(change, table, key), collation) } : key;
}

function includedColumn(
  table: Table,
  { expression, collation, operatorClass, direction, nulls }: IndexElement,
): number {
  if (expression.kind !== 'column') throw refused('expressions are not supported in included columns');
  if (collation || operatorClass || direction || nulls) {
    throw invalidDefinition(
      'including column does not support a collation, an operator class or sort options',
    );
  }
  return columnNumber(table, expression.name);
}

function storePredicate(change: SchemaChange, table: Table, where: Expr): StoredSql {
  const { stored, expr } = storeCondition(change, where, { kind: 'table', table }, 'index predicates');
  if (!isImmutable(expr)) throw invalidDefinition('functions in index predicate must be marked IMMUTABLE');
  return stored;
}

function methodNamed(name: string): IndexMethod {
  const method = METHODS.find((each) => each === name);
  if (!method) throw new SqlError(SqlState.undefinedObject, `access method "${name}" does not exist`);
  return method;
}

export function createIndex(change: SchemaChange, statement: CreateIndex): void {
  if (statement.concurrently) change.requireNoTransactionBlock('CREATE INDEX CONCURRENTLY');
  const table = requireRelation(change, statement.table, 'share');
  if (table.kind !== 'table')
    throw unsuitableRelation(table, `cannot create index on relation "${table.name}"`);
  change.requireUnused(table, 'CREATE INDEX');
  const method = methodNamed(statement.method ?? 'btree');
  if (method !== 'btree' && statement.elements.some(({ direction, nulls }) => direction ?? nulls))
    throw refused(`access method "${method}" does not support ASC/DESC options`);
  const index: Index = {
    kind: 'index',
    oid: change.newOid(),
    name: statement.name ?? '',
    schema: table.schema,
    table: table.oid,
    method,
    keys: statement.elements.map((element) => keyOf(change, table, element)),
    include: statement.include.map((element) => includedColumn(table, element)),
    predicate: statement.where && storePredicate(change, table, statement.where),
    unique: statement.unique,
    nullsDistinct: !statement.nullsNotDistinct,
    constraint: null,
    deferrable: false,
    options: storageParameters(method, statement),
  };
  checkIndex(change, table, index);
  const name = statement.name ?? nameForIndex(change, table, index, 'idx', statement.elements);
  if (claimRelationName(change, table.schema, name, statement.ifNotExists)) change.put({ ...index, name });
}
