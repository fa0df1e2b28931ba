/** The views of the columns of tables, views and composite types. */
import { columnNumbered, type Sequence, type StoredSql } from '@minisql/catalog';
import { INT4, type Integer, NAME, VARCHAR } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import type { ColumnOf, Columns } from '../define-table.js';
import { NO_SUBJECT, showStored } from '../definitions/expressions.js';
import { writableColumns } from '../definitions/views.js';
import { type Attribute, attributesOf } from '../entries/attributes.js';
import { type ClassEntry, classes } from '../entries/classes.js';
import {
  collationColumns,
  type Declared,
  dataTypeOf,
  descriptorColumns,
  fullName,
  LENGTH_COLUMNS,
  NUMBER_COLUMNS,
  nameOfType,
  standardView,
  TIME_COLUMNS,
  unmodifiedColumns,
  yesOrNo,
} from './standard-columns.js';
import { tablesAndViews } from './tables.js';

/** Its own type is the one under its domain, if it has one. */
type DescribedColumn = Declared &
  Readonly<{
    column: Attribute;
    isDomain: boolean;
    nullable: boolean;
    identity?: Sequence;
  }>;

function describeColumns(relation: ClassEntry, context: SystemContext): DescribedColumn[] {
  const { catalog } = context;
  return attributesOf(relation, context).map((column) => {
    const owner = catalog.object(column.type);
    const domain = owner?.kind === 'domain' ? owner : undefined;
    return {
      column,
      type: catalog.type(domain?.base ?? column.type),
      modifier: (domain ?? column).modifier,
      collation: column.collation,
      isDomain: domain !== undefined,
      nullable: !column.notNull && !domain?.notNull,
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

function isWritable({ column: { relation, number } }: DescribedColumn, context: SystemContext): boolean {
  const { object } = relation;
  return object.kind === 'view' ? writableColumns(object, context)[number - 1] : object.kind === 'table';
}

const TABLE_AND_COLUMN: Columns<DescribedColumn> = {
  ...fullName('table', ({ column }: DescribedColumn) => column.relation),
  column_name: [NAME, ({ column }) => column.name],
};

const DOMAIN = fullName('domain', ({ column, isDomain }: DescribedColumn, catalog) =>
  isDomain ? catalog.get('domain', column.type) : undefined,
);

function columns(): SystemTable {
  return standardView({
    oid: 13102,
    name: 'columns',
    items: allColumns,
    columns: {
      ...TABLE_AND_COLUMN,
      ordinal_position: [INT4, ({ column }) => column.number],
      column_default: expression((column) => column.default),
      is_nullable: yesOrNo(({ nullable }: DescribedColumn) => nullable),
      data_type: [VARCHAR, dataTypeOf],
      ...LENGTH_COLUMNS,
      ...NUMBER_COLUMNS,
      ...TIME_COLUMNS,
      ...collationColumns(),
      ...DOMAIN,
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
      is_updatable: yesOrNo(isWritable),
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

function attributes(): SystemTable {
  return standardView({
    oid: 13110,
    name: 'attributes',
    items: (context: SystemContext) =>
      classes
        .all(context)
        .flatMap((entry) => (entry.letter === 'c' ? attributesOf(entry, context) : []))
        .map((attribute) => ({ ...attribute, type: context.catalog.type(attribute.type) })),
    columns: {
      ...fullName('udt', ({ relation }: Pick<Attribute, 'relation'>) => relation),
      attribute_name: [NAME, ({ name }) => name],
      ordinal_position: [INT4, ({ number }) => number],
      attribute_default: [VARCHAR],
      is_nullable: [VARCHAR, 'YES'],
      data_type: [VARCHAR, dataTypeOf],
      ...LENGTH_COLUMNS,
      ...collationColumns(),
      ...NUMBER_COLUMNS,
      ...TIME_COLUMNS,
      ...fullName('attribute_udt', ({ type }: Declared, catalog) => nameOfType(type, catalog)),
      ...descriptorColumns(({ number }: Pick<Attribute, 'number'>) => number),
      is_derived_reference_attribute: [VARCHAR, 'NO'],
    },
  });
}

function generationSources({ relation, name, generated }: Attribute) {
  const table = relation.object;
  return (generated?.dependencies ?? []).flatMap(({ oid, column }) =>
    table.kind === 'table' && oid === table.oid && column
      ? { relation, source: columnNumbered(table, column).name, name }
      : [],
  );
}

function columnUsages(): SystemTable[] {
  return [
    standardView({
      oid: 13111,
      name: 'column_domain_usage',
      items: (context: SystemContext) => allColumns(context).filter(({ isDomain }) => isDomain),
      columns: { ...DOMAIN, ...TABLE_AND_COLUMN },
    }),
    standardView({
      oid: 13112,
      name: 'column_udt_usage',
      items: allColumns,
      columns: {
        ...fullName('udt', ({ type }: Declared, catalog) => nameOfType(type, catalog)),
        ...TABLE_AND_COLUMN,
      },
    }),
    standardView({
      oid: 13113,
      name: 'column_column_usage',
      items: (context: SystemContext) =>
        allColumns(context).flatMap(({ column }) => generationSources(column)),
      columns: {
        ...fullName('table', ({ relation }: Pick<Attribute, 'relation'>) => relation),
        column_name: [NAME, ({ source }) => source],
        dependent_column: [NAME, ({ name }) => name],
      },
    }),
  ];
}

export function columnViews(): SystemTable[] {
  return [columns(), elementTypes(), attributes(), ...columnUsages()];
}
