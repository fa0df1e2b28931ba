/** What pg_class lists: everything that has columns. */
import {
  type CatalogObject,
  type CatalogRelation,
  type CompositeDefinition,
  INFORMATION_SCHEMA_OID,
  type ObjectName,
  PG_CATALOG_OID,
  type SearchPath,
} from '@minisql/catalog';
import type { SystemTable } from '../../environment.js';
import { listing, type Sources } from './listing.js';

export interface ClassEntry {
  readonly oid: number;
  readonly name: string;
  readonly schema: number;
  /** PostgreSQL's `relkind`. */
  readonly letter: 'r' | 'm' | 'v' | 'S' | 'i' | 'c';
  readonly object: CatalogRelation | CompositeDefinition | SystemTable;
}

function entryOf(object: CatalogObject | SystemTable): ClassEntry | undefined {
  const { oid, name } = object;
  switch (object.kind) {
    case 'systemTable': {
      const schema = object.schema === 'pg_catalog' ? PG_CATALOG_OID : INFORMATION_SCHEMA_OID;
      return { oid, name, schema, letter: object.isView ? 'v' : 'r', object };
    }
    case 'table':
      return { oid, name, schema: object.schema, letter: object.materialized ? 'm' : 'r', object };
    case 'view':
      return { oid, name, schema: object.schema, letter: 'v', object };
    case 'sequence':
      return { oid, name, schema: object.schema, letter: 'S', object };
    case 'index':
      return { oid, name, schema: object.schema, letter: 'i', object };
    case 'composite':
      return { oid: object.relationOid, name, schema: object.schema, letter: 'c', object };
    default:
      return undefined;
  }
}

export const classes = listing(({ catalog, builtins }) =>
  [...builtins.relations(), ...catalog.objects].flatMap((object) => entryOf(object) ?? []),
);

/** Lists nothing for a user's relation, since DDL asks for those under a new catalog each time. */
export function classWithOid(oid: number, sources: Sources): ClassEntry | undefined {
  const object = sources.catalog.object(oid);
  const entry = object && entryOf(object);
  return entry?.oid === oid ? entry : classes.find(oid, sources);
}

export function classNamed(
  { schema, name }: ObjectName,
  path: SearchPath,
  { catalog, builtins }: Sources,
): ClassEntry | undefined {
  const own = catalog.named(name).flatMap((object) => entryOf(object) ?? []);
  for (const candidate of catalog.schemasFor(schema, path)) {
    const system = builtins.relation(candidate.name, name);
    const entry = system ? entryOf(system) : own.find((each) => each.schema === candidate.oid);
    if (entry) return entry;
  }
  return undefined;
}

/** The OIDs of the system tables that others refer to. */
export const CLASS_OIDS = {
  pg_type: 1247,
  pg_proc: 1255,
  pg_class: 1259,
  pg_attrdef: 2604,
  pg_constraint: 2606,
  pg_namespace: 2615,
  pg_rewrite: 2618,
  pg_trigger: 2620,
  pg_extension: 3079,
} as const;

/** An object as pg_depend and pg_description name it: by the table that lists it, and a column's number or 0. */
export type Address = Readonly<{ classOid: number; oid: number; column: number }>;

const HOMES: Readonly<Record<CatalogObject['kind'], keyof typeof CLASS_OIDS>> = {
  schema: 'pg_namespace',
  table: 'pg_class',
  view: 'pg_class',
  sequence: 'pg_class',
  index: 'pg_class',
  constraint: 'pg_constraint',
  enum: 'pg_type',
  composite: 'pg_type',
  domain: 'pg_type',
  routine: 'pg_proc',
  trigger: 'pg_trigger',
  extension: 'pg_extension',
};

export function addressOf({ kind, oid }: CatalogObject, column = 0): Address {
  return { classOid: CLASS_OIDS[HOMES[kind]], oid, column };
}
