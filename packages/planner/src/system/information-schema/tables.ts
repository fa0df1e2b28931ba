/** Schemas, relations, columns and domains. */
import {
  type Catalog,
  columnNumbered,
  type Sequence,
  type StoredSql,
  type TriggerEvent,
} from '@minisql/catalog';
import { INT4, type Integer, NAME, NO_MODIFIER, VARCHAR } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import { type ColumnOf, OWN_NAME, OWNER_NAME } from '../define-table.js';
import { NO_SUBJECT, showStored } from '../definitions/expressions.js';
import { viewDefinition, writableColumns } from '../definitions/views.js';
import { type Attribute, attributesOf } from '../entries/attributes.js';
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
  unmodifiedColumns,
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

/** Its own type is the one under its domain, if it has one. */
type DescribedColumn = Declared &
  Readonly<{
    column: Attribute;
    isDomain: boolean;
    nullable: boolean;
    writable: boolean;
    identity?: Sequence;
  }>;

function describeColumns(relation: ClassEntry, context: SystemContext): DescribedColumn[] {
  const { catalog } = context;
  const { object } = relation;
  const writable = object.kind === 'view' ? writableColumns(object, context) : undefined;
  return attributesOf(relation, context).map((column, position) => {
    const owner = catalog.object(column.type);
    const domain = owner?.kind === 'domain' ? owner : undefined;
    return {
      column,
      type: catalog.type(domain?.base ?? column.type),
      modifier: (domain ?? column).modifier,
      collation: column.collation,
      isDomain: domain !== undefined,
      nullable: !column.notNull && !domain?.notNull,
      writable: writable?.[position] ?? object.kind === 'table',
      identity: column.identity ? catalog.get('sequence', column.identity.sequence) : undefined,
    };
  });
}

function allColumns(context: SystemContext): DescribedColumn[] {
  return tablesAndViews(context).flatMap((relation) => describeColumns(relation, context));
}

function expression(read: (column: Attribute) => StoredSql | null): ColumnOf<DescribedColumn> {
  return [
    VARCHAR,
    ({ column }, context) => {
      const stored = read(column);
      const table = column.relation.object;
      return (
        stored &&
        showStored(stored.sql, table.kind === 'table' ? { kind: 'table', table } : NO_SUBJECT, context)
      );
    },
  ];
}

function ofIdentity(read: (sequence: Sequence) => Integer): ColumnOf<DescribedColumn> {
  return [VARCHAR, ({ identity }) => identity && String(read(identity))];
}

function columns(): SystemTable {
  return standardView({
    oid: 13102,
    name: 'columns',
    items: allColumns,
    columns: {
      ...fullName('table', ({ column }: DescribedColumn) => column.relation),
      column_name: [NAME, ({ column }) => column.name],
      ordinal_position: [INT4, ({ column }) => column.number],
      column_default: expression((column) => column.default),
      is_nullable: yesOrNo(({ nullable }: DescribedColumn) => nullable),
      data_type: [VARCHAR, dataTypeOf],
      ...LENGTH_COLUMNS,
      ...NUMBER_COLUMNS,
      ...TIME_COLUMNS,
      ...collationColumns(),
      ...fullName('domain', ({ column, isDomain }: DescribedColumn, catalog) =>
        isDomain ? catalog.get('domain', column.type) : undefined,
      ),
      ...fullName('udt', ({ type }: Declared, catalog) => nameOfType(type, catalog)),
      ...descriptorColumns(({ column }: DescribedColumn) => column.number),
      is_self_referencing: [VARCHAR, 'NO'],
      is_identity: yesOrNo(({ identity }: DescribedColumn) => identity !== undefined),
      identity_generation: [
        VARCHAR,
        ({ column: { identity } }) => identity && (identity.always ? 'ALWAYS' : 'BY DEFAULT'),
      ],
      identity_start: ofIdentity(({ start }) => start),
      identity_increment: ofIdentity(({ increment }) => increment),
      identity_maximum: ofIdentity(({ max }) => max),
      identity_minimum: ofIdentity(({ min }) => min),
      identity_cycle: yesOrNo(({ identity }: DescribedColumn) => identity?.cycle ?? false),
      is_generated: [VARCHAR, ({ column }) => (column.generated ? 'ALWAYS' : 'NEVER')],
      generation_expression: expression(({ generated }) => generated),
      is_updatable: yesOrNo(({ writable }: DescribedColumn) => writable),
    },
  });
}

/** The elements of the columns that are arrays. */
function elementTypes(): SystemTable {
  return standardView({
    oid: 13103,
    name: 'element_types',
    items: (context: SystemContext) =>
      allColumns(context).flatMap((each) =>
        each.type.element && !each.isDomain ? { ...each, type: each.type.element } : [],
      ),
    columns: {
      ...fullName('object', ({ column }: DescribedColumn) => column.relation),
      object_type: [VARCHAR, 'TABLE'],
      collection_type_identifier: [NAME, ({ column }) => String(column.number)],
      data_type: [VARCHAR, dataTypeOf],
      ...unmodifiedColumns(),
      domain_default: [VARCHAR],
      ...fullName('udt', ({ type }: Declared, catalog) => nameOfType(type, catalog)),
      ...descriptorColumns(({ column }: DescribedColumn) => `a${column.number}`),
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
  return [schemata(), tables(), columns(), elementTypes(), views(), ...viewUsages(), sequences(), domains()];
}
