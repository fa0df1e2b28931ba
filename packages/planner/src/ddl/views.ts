import type { Catalog, StoredSql, TableColumn, View } from '@minisql/catalog';
import type { CreateView, Option } from '@minisql/parser';
import { statementScope } from '../bind/binder.js';
import { writableColumnsOf } from '../bind/write/updatable-views.js';
import { formatType } from '../print/names.js';
import { claimRelationName, claimTypeName, relationSchema } from './namespace.js';
import { invalidDefinition, invalidTable, malformed, refused, wrongKind } from './refusals.js';
import type { SchemaChange } from './schema-change.js';
import { storeQuery, usesTemporaryRelation } from './stored/queries.js';
import type { ActionOf } from './tables/alter-column.js';
import { checkColumnList } from './tables/columns.js';
import { columnsFor } from './tables/create-table-as.js';
import { storageParameters, textOfOption } from './tables/storage-parameters.js';

function checkOptionIn(options: readonly Option[]): View['checkOption'] {
  const option = options.find(({ name }) => name === 'check_option');
  if (!option) return null;
  return textOfOption(option).toLowerCase() === 'local' ? 'local' : 'cascaded';
}

function putView(change: SchemaChange, view: View): void {
  change.put(view);
  if (!view.checkOption) return;
  if (writableColumnsOf(view, statementScope(change.environment)).includes(true)) return;
  throw refused('WITH CHECK OPTION is supported only on automatically updatable views');
}

export function setViewOptions(change: SchemaChange, view: View, action: ActionOf<'setOptions'>): void {
  const options = storageParameters('view', action, view.options);
  const given = checkOptionIn(action.options);
  const checkOption = given && action.reset ? null : (given ?? view.checkOption);
  putView(change, { ...view, options, checkOption });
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
  const options = storageParameters('view', statement);
  const checkOption = checkOptionIn(statement.options) ?? statement.checkOption;
  const columns = columnsFor(outputs, statement.columns);
  checkColumnList(columns);
  const old = statement.orReplace && change.catalog.findRelation({ schema: schema.name, name }, change.path);
  if (old) {
    if (old.kind !== 'view') throw wrongKind(old, 'view');
    change.lock(old, 'access exclusive');
    if (reads(change.catalog, query, old))
      throw invalidDefinition(`infinite recursion detected in rules for relation "${name}"`);
    putView(change, { ...old, columns: extendedColumns(change, old, columns), query, checkOption, options });
    return;
  }
  claimRelationName(change, schema.oid, name);
  claimTypeName(change, schema.oid, name);
  const [oid, rowType, arrayType] = [change.newOid(), change.newOid(), change.newOid()];
  putView(change, {
    kind: 'view',
    oid,
    name,
    schema: schema.oid,
    columns,
    rowType,
    arrayType,
    query,
    checkOption,
    options,
  });
}
