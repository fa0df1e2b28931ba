import type { Catalog, StoredSql, TableColumn, View } from '@minisql/catalog';
import type { CreateView, Option } from '@minisql/parser';
import { formatType } from '../print/names.js';
import { claimRelationName, claimTypeName, relationSchema } from './namespace.js';
import { invalidDefinition, invalidParameter, invalidTable, malformed, wrongKind } from './refusals.js';
import type { SchemaChange } from './schema-change.js';
import { storeQuery, usesTemporaryRelation } from './stored/queries.js';
import { checkColumnList } from './tables/columns.js';
import { columnsFor } from './tables/create-table-as.js';
import { checkStorageParameters } from './tables/storage-parameters.js';

function checkOptionIn(options: readonly Option[]): View['checkOption'] {
  checkStorageParameters(options, 'view');
  const option = options.find(({ name }) => name === 'check_option');
  if (!option) return null;
  const value = String(option.value).toLowerCase();
  if (value === 'local' || value === 'cascaded') return value;
  throw invalidParameter(`invalid value for enum option "check_option": ${option.value}`);
}

export function setViewOptions(
  change: SchemaChange,
  view: View,
  options: readonly Option[],
  reset: boolean,
): void {
  const checkOption = reset ? null : checkOptionIn(options);
  if (options.some(({ name }) => name === 'check_option')) change.put({ ...view, checkOption });
}

/** The old columns stay as they are, since other objects rely on them, and new ones may follow. */
function extendedColumns(
  { catalog, path }: SchemaChange,
  old: View,
  columns: readonly TableColumn[],
): TableColumn[] {
  if (columns.length < old.columns.length) throw invalidTable('cannot drop columns from view');
  const typeOf = ({ type, modifier }: TableColumn): string =>
    formatType(catalog.type(type), modifier, catalog, path);
  old.columns.forEach((before, position) => {
    const after = columns[position];
    if (before.name !== after.name)
      throw invalidTable(`cannot change name of view column "${before.name}" to "${after.name}"`);
    if (before.type === after.type && before.modifier === after.modifier) return;
    throw invalidTable(
      `cannot change data type of view column "${before.name}" from ${typeOf(before)} to ${typeOf(after)}`,
    );
  });
  return [...old.columns, ...columns.slice(old.columns.length)];
}

function reads(catalog: Catalog, query: StoredSql, view: View): boolean {
  const oids = new Set(query.dependencies.map(({ oid }) => oid));
  for (const oid of oids) {
    const source = catalog.object(oid);
    if (source?.kind !== 'view') continue;
    for (const dependency of source.query.dependencies) oids.add(dependency.oid);
  }
  return oids.has(view.oid);
}

export function createView(change: SchemaChange, statement: CreateView): void {
  const { name } = statement.name;
  const { stored: query, outputs } = storeQuery(statement.query, change.environment);
  if (statement.columns.length > outputs.length)
    throw malformed('CREATE VIEW specifies more column names than columns');
  if (statement.persistence === 'unlogged')
    throw malformed('views cannot be unlogged because they do not have storage');
  const isTemporary = usesTemporaryRelation(query, change.catalog);
  if (isTemporary && statement.persistence === 'permanent')
    change.notice(`view "${name}" will be a temporary view`);
  const schema = relationSchema(change, statement.name, isTemporary ? 'temporary' : statement.persistence);
  const checkOption = checkOptionIn(statement.options) ?? statement.checkOption;
  const columns = columnsFor(outputs, statement.columns);
  checkColumnList(columns);
  const old = statement.orReplace && change.catalog.findRelation({ schema: schema.name, name }, change.path);
  if (old) {
    if (old.kind !== 'view') throw wrongKind(old, 'view');
    change.lock(old, 'access exclusive');
    if (reads(change.catalog, query, old))
      throw invalidDefinition(`infinite recursion detected in rules for relation "${name}"`);
    change.put({ ...old, columns: extendedColumns(change, old, columns), query, checkOption });
    return;
  }
  claimRelationName(change, schema.oid, name);
  claimTypeName(change, schema.oid, name);
  const [oid, rowType, arrayType] = [change.newOid(), change.newOid(), change.newOid()];
  change.put({
    kind: 'view',
    oid,
    name,
    schema: schema.oid,
    columns,
    rowType,
    arrayType,
    query,
    checkOption,
  });
}
