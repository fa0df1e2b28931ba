/**
 * A system relation is a list of items, usually taken from the catalog, and for each column a type and the
 * way from an item to its value. Its cells are kept for as long as nothing that they may show has changed.
 */
import type { Catalog } from '@minisql/catalog';
import {
  ACLITEM,
  arrayOf,
  type Datum,
  INT2VECTOR,
  NAME,
  NO_MODIFIER,
  OID,
  OIDVECTOR,
  SqlArray,
  type SqlType,
  TEXT,
  type Value,
  vectorOf,
} from '@minisql/types';
import type { SystemRows, SystemTable } from '../environment.js';
import { OWNER_OID, roleName, type SystemContext } from './context.js';

/** `undefined` stands for null, and a JavaScript array for a SQL one. */
type Reader<Item> = (item: Item, context: SystemContext) => Value | undefined;

/** Without a value, the column is always null. A `live` one can change while the catalog does not. */
export type ColumnOf<Item> = readonly [
  type: SqlType,
  value?: Reader<Item> | boolean | number | string,
  lifetime?: 'live',
];

export type Columns<Item> = Readonly<Record<string, ColumnOf<Item>>>;

export interface TableDefinition<Item> {
  readonly oid: number;
  readonly name: string;
  readonly schema?: SystemTable['schema'];
  readonly isView?: boolean;
  /** Its items can change while the catalog does not. */
  readonly live?: boolean;
  items(context: SystemContext): readonly Item[];
  readonly columns: Columns<NoInfer<Item>>;
}

export const TEXT_ARRAY: SqlType = arrayOf(TEXT);

export const OWN_OID: ColumnOf<Readonly<{ oid: number }>> = [OID, ({ oid }) => oid];
export const OWN_NAME: ColumnOf<Readonly<{ name: string }>> = [NAME, ({ name }) => name];
export const SCHEMA_OID: ColumnOf<Readonly<{ schema: number }>> = [OID, ({ schema }) => schema];
export const SCHEMA_NAME: ColumnOf<Readonly<{ schema: number }>> = [
  NAME,
  (item, { catalog }) => catalog.schemaOf(item).name,
];
export const OWNER: ColumnOf<unknown> = [OID, OWNER_OID];
export const OWNER_NAME: ColumnOf<unknown> = [NAME, (_, context) => roleName(OWNER_OID, context), 'live'];
export const NO_PRIVILEGES: ColumnOf<unknown> = [arrayOf(ACLITEM)];

function cellOf<Item>([type, value]: ColumnOf<Item>, item: Item, context: SystemContext): Value {
  const cell = (typeof value === 'function' ? value(item, context) : value) ?? null;
  if (!Array.isArray(cell)) return cell;
  return type === INT2VECTOR || type === OIDVECTOR ? vectorOf<Datum>(cell) : SqlArray.of(cell);
}

const PRINTING_SETTINGS: readonly string[] = [
  'timezone',
  'datestyle',
  'intervalstyle',
  'bytea_output',
  'extra_float_digits',
];

/** The session as it is now. A cursor may read cells after the schema or the settings have changed. */
function frozen(context: SystemContext, settings: readonly string[]): SystemContext {
  const setting = (name: string): string =>
    settings[PRINTING_SETTINGS.indexOf(name)] ?? context.setting(name);
  return Object.create(context, {
    catalog: { value: context.catalog },
    searchPath: { value: context.searchPath },
    setting: { value: setting },
  });
}

interface Derived<Item> {
  /** All that printed names and expressions depend on, the catalog aside. */
  readonly viewpoint: string;
  readonly items: readonly Item[];
  /** For each column, the cells that have been read. */
  readonly cells: readonly Value[][];
}

export function defineTable<Item>(definition: TableDefinition<Item>): SystemTable {
  const { oid, name, schema = 'pg_catalog', isView = false } = definition;
  const columns = Object.values(definition.columns);
  const cache = new WeakMap<Catalog, Derived<Item>>();

  function derived(context: SystemContext, viewpoint: string): Derived<Item> {
    const known = cache.get(context.catalog);
    if (known?.viewpoint === viewpoint) return known;
    const fresh = { viewpoint, items: definition.items(context), cells: columns.map(() => []) };
    if (!definition.live) cache.set(context.catalog, fresh);
    return fresh;
  }

  function scan(session: SystemContext): SystemRows {
    const settings = PRINTING_SETTINGS.map((name) => session.setting(name));
    const { items, cells: kept } = derived(
      session,
      JSON.stringify([session.databaseName, session.searchPath, settings]),
    );
    const cells = columns.map(([, , lifetime], position) => (lifetime === 'live' ? [] : kept[position]));
    const context = frozen(session, settings);
    return {
      length: items.length,
      cell(row, position) {
        const known = cells[position];
        if (known[row] === undefined) known[row] = cellOf(columns[position], items[row], context);
        return known[row];
      },
    };
  }

  return {
    kind: 'systemTable',
    oid,
    schema,
    name,
    isView,
    columns: Object.entries(definition.columns).map(([name, [type]]) => ({
      name,
      type,
      modifier: NO_MODIFIER,
    })),
    scan,
  };
}

/** Columns that share a type and a value, from a list of their names. */
export function alike(names: string, ...column: ColumnOf<unknown>): Columns<unknown> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, column]));
}
