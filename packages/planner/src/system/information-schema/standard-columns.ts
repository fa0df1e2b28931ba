/** The groups of columns that the standard repeats in many views. */
import { type Catalog, PG_CATALOG_OID } from '@minisql/catalog';
import {
  BPCHAR,
  baseType,
  declaredLength,
  INT4,
  NAME,
  NO_MODIFIER,
  NUMERIC,
  numericPrecision,
  type SqlType,
  TEXT,
  VARCHAR,
} from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import { type ColumnOf, type Columns, defineTable, type TableDefinition } from '../define-table.js';
import { showType } from '../definitions/expressions.js';

export type Named = Readonly<{ schema: number; name: string }>;

/** A type as something declares it. */
export type Declared = Readonly<{ type: SqlType; modifier: number; collation?: string }>;

export function standardView<Item>(definition: TableDefinition<Item>): SystemTable {
  return defineTable({ ...definition, schema: 'information_schema', isView: true });
}

export const DATABASE_NAME: ColumnOf<unknown> = [NAME, (_, { databaseName }) => databaseName];

/** Null is for an item to which the question does not apply. */
export function yesOrNo<Item>(test: (item: Item, context: SystemContext) => boolean | null): ColumnOf<Item> {
  return [
    VARCHAR,
    (item, context) => {
      const answer = test(item, context);
      if (answer === null) return null;
      return answer ? 'YES' : 'NO';
    },
  ];
}

/** `prefix_catalog`, `prefix_schema` and `prefix_name`, which are null where there is no object. */
export function fullName<Item>(
  prefix: string,
  find: (item: Item, catalog: Catalog) => Named | undefined,
  last = 'name',
): Columns<Item> {
  const part = (read: (object: Named, context: SystemContext) => string): ColumnOf<Item> => [
    NAME,
    (item, context) => {
      const object = find(item, context.catalog);
      return object && read(object, context);
    },
  ];
  return {
    [`${prefix}_catalog`]: part((_, { databaseName }) => databaseName),
    [`${prefix}_schema`]: part((object, { catalog }) => catalog.schemaOf(object).name),
    [`${prefix}_${last}`]: part(({ name }) => name),
  };
}

export const noName = (prefix: string): Columns<unknown> => fullName(prefix, () => undefined);

export function nameOfType(type: SqlType, catalog: Catalog): Named {
  return { schema: catalog.schemaOfType(type) ?? PG_CATALOG_OID, name: type.name };
}

export function dataTypeOf({ type }: Declared, context: SystemContext): string {
  if (type.element && !type.base) return 'ARRAY';
  return nameOfType(type, context.catalog).schema === PG_CATALOG_OID
    ? showType(type.oid, context)
    : 'USER-DEFINED';
}

const BINARY_PRECISIONS: ReadonlyMap<string, number> = new Map([
  ['int2', 16],
  ['int4', 32],
  ['int8', 64],
  ['float4', 24],
  ['float8', 53],
]);
const MOST_BYTES_PER_CHARACTER = 4;
const LONGEST_TEXT_BYTES = 2 ** 30;
const DEFAULT_TIME_PRECISION = 6;

export function maximumLength({ type, modifier }: Declared): number | null {
  if (type.category === 'V' && modifier !== NO_MODIFIER) return modifier;
  return (type === VARCHAR || type === BPCHAR) && modifier !== NO_MODIFIER ? declaredLength(modifier) : null;
}

export function octetLength(declared: Declared): number | null {
  const length = maximumLength(declared);
  if (length !== null) return length * MOST_BYTES_PER_CHARACTER;
  return declared.type === TEXT || declared.type === VARCHAR || declared.type === BPCHAR
    ? LONGEST_TEXT_BYTES
    : null;
}

type NumberTraits = Readonly<{ precision?: number; radix?: number; scale?: number }>;

export function numberTraits({ type, modifier }: Declared): NumberTraits {
  if (type === NUMERIC) return { ...numericPrecision(modifier), radix: 10 };
  const { name } = baseType(type);
  const precision = BINARY_PRECISIONS.get(name);
  return precision === undefined
    ? {}
    : { precision, radix: 2, scale: name.startsWith('int') ? 0 : undefined };
}

/** What the modifier adds to the name of a type of time: `day to second(3)`. */
function timeQualifier({ type, modifier }: Declared): string {
  return modifier === NO_MODIFIER ? '' : (type.modifier?.describe(modifier).slice(type.name.length) ?? '');
}

export function timePrecision(declared: Declared): number | null {
  const { category, name } = declared.type;
  if (name === 'date') return 0;
  if (category !== 'D' && category !== 'T') return null;
  if (category === 'D') return declared.modifier === NO_MODIFIER ? DEFAULT_TIME_PRECISION : declared.modifier;
  return Number(/\d/.exec(timeQualifier(declared))?.[0] ?? DEFAULT_TIME_PRECISION);
}

function intervalFields(declared: Declared): string | null {
  const qualifier = declared.type.category === 'T' ? timeQualifier(declared) : '';
  return qualifier.startsWith(' ') ? qualifier.trim().toUpperCase() : null;
}

export const LENGTH_COLUMNS: Columns<Declared> = {
  character_maximum_length: [INT4, maximumLength],
  character_octet_length: [INT4, octetLength],
};

export const NUMBER_COLUMNS: Columns<Declared> = {
  numeric_precision: [INT4, (declared) => numberTraits(declared).precision],
  numeric_precision_radix: [INT4, (declared) => numberTraits(declared).radix],
  numeric_scale: [INT4, (declared) => numberTraits(declared).scale],
};

export const TIME_COLUMNS: Columns<Declared> = {
  datetime_precision: [INT4, timePrecision],
  interval_type: [VARCHAR, intervalFields],
  interval_precision: [INT4],
};

export function collationColumns(): Columns<Declared> {
  return {
    ...noName('character_set'),
    ...fullName('collation', ({ collation }: Declared) =>
      collation && collation !== 'default' ? { schema: PG_CATALOG_OID, name: collation } : undefined,
    ),
  };
}

/** The same columns, all null: routines and array elements report no modifiers. */
export function unmodifiedColumns(): Columns<unknown> {
  const all = { ...LENGTH_COLUMNS, ...collationColumns(), ...NUMBER_COLUMNS, ...TIME_COLUMNS };
  return Object.fromEntries(Object.entries(all).map(([name, [type]]) => [name, [type]]));
}

export function descriptorColumns<Item>(
  identifier: (item: Item) => number | string | undefined,
): Columns<Item> {
  return {
    ...noName('scope'),
    maximum_cardinality: [INT4],
    dtd_identifier: [NAME, (item) => identifier(item)?.toString()],
  };
}
