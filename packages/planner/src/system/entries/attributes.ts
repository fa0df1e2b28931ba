/** The columns of everything that pg_class lists. */
import {
  columnNumbered,
  FIRST_USER_OID,
  type Index,
  type StoredSql,
  type TableColumn,
} from '@minisql/catalog';
import { NO_MODIFIER } from '@minisql/types';
import type { SystemContext } from '../context.js';
import { bindStoredText } from '../definitions/expressions.js';
import { sequenceTable } from '../sequence-table.js';
import { type ClassEntry, classes } from './classes.js';
import { listing } from './listing.js';

export type Attribute = TableColumn & Readonly<{ relation: ClassEntry }>;

type Bare = Pick<TableColumn, 'name' | 'type' | 'modifier' | 'collation'>;

export function bareColumn({ name, type, modifier, collation }: Bare, number: number): TableColumn {
  return {
    name,
    number,
    type,
    modifier,
    collation,
    notNull: false,
    default: null,
    generated: null,
    identity: null,
  };
}

/** Its keys, and then its INCLUDE columns. */
export function columnsOfIndex(index: Index, context: SystemContext): TableColumn[] {
  const table = context.catalog.get('table', index.table);
  const keys = index.keys.map(({ column, expression, collation }): Bare => {
    if (!expression) {
      const own = columnNumbered(table, column ?? 0);
      return { ...own, collation: collation ?? own.collation };
    }
    const { expr } = bindStoredText(expression.sql, { kind: 'table', table }, context);
    const name = expr.kind === 'call' && /^\w/.test(expr.callee.name) ? expr.callee.name : 'expr';
    return { name, type: expr.type.oid, modifier: NO_MODIFIER, collation };
  });
  const included = index.include.map((number) => columnNumbered(table, number));
  return [...keys, ...included].map((column, position) => bareColumn(column, position + 1));
}

export function columnsOfClass({ object }: ClassEntry, context: SystemContext): readonly TableColumn[] {
  if (object.kind === 'index') return columnsOfIndex(object, context);
  if (object.kind !== 'systemTable' && object.kind !== 'sequence') return object.columns;
  const isSequence = object.kind === 'sequence';
  return (isSequence ? sequenceTable(object) : object).columns.map((field, position) => ({
    ...bareColumn({ ...field, type: field.type.oid }, position + 1),
    notNull: isSequence,
  }));
}

/** A change of the schema leaves most objects as they were, and with them their attributes. */
const knownAttributes = new WeakMap<
  ClassEntry['object'],
  Readonly<{ table: unknown; attributes: readonly Attribute[] }>
>();

export function attributesOf(relation: ClassEntry, context: SystemContext): readonly Attribute[] {
  const { object } = relation;
  const table = object.kind === 'index' ? context.catalog.object(object.table) : null;
  const known = knownAttributes.get(object);
  if (known && known.table === table) return known.attributes;
  const attributes = columnsOfClass(relation, context).map((column) => ({ ...column, relation }));
  knownAttributes.set(object, { table, attributes });
  return attributes;
}

export type DefaultEntry = Readonly<{ oid: number; relation: number; column: number; expression: StoredSql }>;

/** Defaults and generation expressions. The catalog gives them no OIDs, so they are counted. */
export const defaults = listing((sources): DefaultEntry[] =>
  classes
    .all(sources)
    .flatMap(({ oid, object }) =>
      (object.kind === 'table' || object.kind === 'view' ? object.columns : []).flatMap((column) => {
        const expression = column.default ?? column.generated;
        return expression ? { relation: oid, column: column.number, expression } : [];
      }),
    )
    .map((entry, position) => ({ ...entry, oid: FIRST_USER_OID + position })),
);
