/** Schemas, relations, columns and domains. */
import { type Catalog, columnNumbered, type Sequence, type TriggerEvent } from '@minisql/catalog';
import { NAME, NO_MODIFIER, VARCHAR } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import { type ColumnOf, OWN_NAME, OWNER_NAME } from '../define-table.js';
import { NO_SUBJECT, showStored } from '../definitions/expressions.js';
import { viewDefinition, writableColumns } from '../definitions/views.js';
import { type ClassEntry, classes } from '../entries/classes.js';
import {
  collationColumns,
  DATABASE_NAME,
  type Declared,
  dataTypeOf,
  descriptorColumns,
  fullName,
  LENGTH_COLUMNS,
  type Named,
  NUMBER_COLUMNS,
  nameOfType,
  noName,
  standardView,
  TIME_COLUMNS,
  yesOrNo,
} from './standard-columns.js';

function isOthersTemporary(
  { schema }: Readonly<{ schema: number }>,
  { catalog, searchPath }: SystemContext,
): boolean {
  const { temporary, name } = catalog.get('schema', schema);
  return temporary && name !== searchPath.temporary;
}

export function tablesAndViews(context: SystemContext): ClassEntry[] {
  return classes
    .all(context)
    .filter((entry) => (entry.letter === 'r' || entry.letter === 'v') && !isOthersTemporary(entry, context));
}

function schemata(): SystemTable {
  return standardView({
    oid: 13100,
    name: 'schemata',
    items: ({ catalog }: SystemContext) => catalog.all('schema'),
    columns: {
      catalog_name: DATABASE_NAME,
      schema_name: OWN_NAME,
      schema_owner: OWNER_NAME,
      ...noName('default_character_set'),
      sql_path: [VARCHAR],
    },
  });
}

function tableTypeOf(entry: ClassEntry, { catalog }: SystemContext): string {
  if (catalog.schemaOf(entry).temporary) return 'LOCAL TEMPORARY';
  return entry.letter === 'v' ? 'VIEW' : 'BASE TABLE';
}

function isWritable({ object }: ClassEntry, context: SystemContext): boolean {
  return object.kind === 'view' ? writableColumns(object, context).includes(true) : object.kind === 'table';
}

function tables(): SystemTable {
  return standardView({
    oid: 13101,
    name: 'tables',
    items: tablesAndViews,
    columns: {
      ...fullName('table', (entry: ClassEntry) => entry),
      table_type: [VARCHAR, tableTypeOf],
      self_referencing_column_name: [NAME],
      reference_generation: [VARCHAR],
      ...noName('user_defined_type'),
      is_insertable_into: yesOrNo(isWritable),
      is_typed: [VARCHAR, 'NO'],
      commit_action: [VARCHAR],
    },
  });
}

function hasInsteadTrigger(event: TriggerEvent): ColumnOf<ClassEntry> {
  return yesOrNo((view, { catalog }) =>
    catalog.triggersOf(view).some(({ timing, events }) => timing === 'insteadOf' && events.includes(event)),
  );
}

function views(): SystemTable {
  return standardView({
    oid: 13104,
    name: 'views',
    items: (context: SystemContext) => tablesAndViews(context).filter(({ letter }) => letter === 'v'),
    columns: {
      ...fullName('table', (entry: ClassEntry) => entry),
      view_definition: [
        VARCHAR,
        ({ object }, context) => (object.kind === 'view' ? viewDefinition(object.query, context) : null),
      ],
      check_option: [
        VARCHAR,
        ({ object }) => (object.kind === 'view' && object.checkOption?.toUpperCase()) || 'NONE',
      ],
      is_updatable: yesOrNo(isWritable),
      is_insertable_into: yesOrNo(isWritable),
      is_trigger_updatable: hasInsteadTrigger('update'),
      is_trigger_deletable: hasInsteadTrigger('delete'),
      is_trigger_insertable_into: hasInsteadTrigger('insert'),
    },
  });
}

function viewUsages(): SystemTable[] {
  const usagesIn = (catalog: Catalog) =>
    catalog.all('view').flatMap((view) =>
      view.query.dependencies.flatMap(({ oid, column }) => {
        const table = catalog.object(oid);
        if (table?.kind !== 'table' && table?.kind !== 'view') return [];
        return { view, table, column: column === undefined ? null : columnNumbered(table, column).name };
      }),
    );
  type Usage = ReturnType<typeof usagesIn>[number];
  const names = {
    ...fullName('view', ({ view }: Usage) => view),
    ...fullName('table', ({ table }: Usage) => table),
  };
  return [
    standardView({
      oid: 13105,
      name: 'view_table_usage',
      items: ({ catalog }: SystemContext) => [
        ...new Map(
          usagesIn(catalog).map((usage) => [`${usage.view.oid} ${usage.table.oid}`, usage]),
        ).values(),
      ],
      columns: names,
    }),
    standardView({
      oid: 13106,
      name: 'view_column_usage',
      items: ({ catalog }: SystemContext) => usagesIn(catalog).filter(({ column }) => column !== null),
      columns: { ...names, column_name: [NAME, ({ column }) => column] },
    }),
  ];
}

function isOfIdentity({ oid, ownedBy }: Sequence, catalog: Catalog): boolean {
  const table = ownedBy && catalog.object(ownedBy.table);
  return table?.kind === 'table' && table.columns.some(({ identity }) => identity?.sequence === oid);
}

function sequences(): SystemTable {
  return standardView({
    oid: 13107,
    name: 'sequences',
    items: (context: SystemContext) =>
      context.catalog
        .all('sequence')
        .filter(
          (sequence) => !isOfIdentity(sequence, context.catalog) && !isOthersTemporary(sequence, context),
        )
        .map((sequence) => ({
          ...sequence,
          type: context.catalog.type(sequence.type),
          modifier: NO_MODIFIER,
        })),
    columns: {
      ...fullName('sequence', (sequence: Omit<Sequence, 'type'>) => sequence),
      data_type: [VARCHAR, dataTypeOf],
      ...NUMBER_COLUMNS,
      start_value: [VARCHAR, ({ start }) => String(start)],
      minimum_value: [VARCHAR, ({ min }) => String(min)],
      maximum_value: [VARCHAR, ({ max }) => String(max)],
      increment: [VARCHAR, ({ increment }) => String(increment)],
      cycle_option: yesOrNo(({ cycle }: Pick<Sequence, 'cycle'>) => cycle),
    },
  });
}

function domains(): SystemTable {
  return standardView({
    oid: 13108,
    name: 'domains',
    items: ({ catalog }: SystemContext) =>
      catalog.all('domain').map((domain) => ({ ...domain, type: catalog.type(domain.base) })),
    columns: {
      ...fullName('domain', (domain: Named) => domain),
      data_type: [VARCHAR, dataTypeOf],
      ...LENGTH_COLUMNS,
      ...collationColumns(),
      ...NUMBER_COLUMNS,
      ...TIME_COLUMNS,
      domain_default: [
        VARCHAR,
        (domain, context) => domain.default && showStored(domain.default.sql, NO_SUBJECT, context),
      ],
      ...fullName('udt', ({ type }: Declared, catalog) => nameOfType(type, catalog)),
      ...descriptorColumns(() => 1),
    },
  });
}

export function relationViews(): SystemTable[] {
  return [schemata(), tables(), views(), ...viewUsages(), sequences(), domains()];
}
