/**
 * The catalog is an immutable value: a change gives another that shares nearly everything with it. A
 * transaction therefore rolls DDL back by forgetting its copy, and a cached plan is valid for exactly as
 * long as the catalog it was made from is current.
 */
import { assert } from '@minisql/errors';
import { arrayOf, builtinType, type SqlType } from '@minisql/types';
import { FIRST_USER_OID, neededBy } from './dependencies.js';
import { Grouping, type ObjectChange } from './grouping.js';
import type {
  CatalogObject,
  CatalogRelation,
  Constraint,
  Extension,
  ForeignKey,
  Index,
  KeyConstraint,
  ObjectKind,
  ObjectOf,
  Routine,
  Schema,
  Trigger,
} from './objects.js';
import { isRelation, ownsType, type TypeOwner, typeOidOf } from './properties.js';
import {
  INFORMATION_SCHEMA_OID,
  type ObjectName,
  PG_CATALOG_OID,
  PUBLIC_OID,
  type SearchPath,
  searchOrder,
} from './search-path.js';
import { SharedMap } from './shared-map.js';
import { typeDefinedBy } from './user-types.js';

type Identified = Readonly<{ oid: number }>;

/** MiniSQL's own names for types. A user's type of such a name comes first. */
const TYPE_ALIASES: ReadonlyMap<string, string> = new Map([
  ['string', 'text'],
  ['byte', 'u8'],
  ['number', 'float8'],
]);

const INITIAL_OBJECTS: readonly CatalogObject[] = [
  { kind: 'schema', oid: PG_CATALOG_OID, name: 'pg_catalog', temporary: false },
  { kind: 'schema', oid: PUBLIC_OID, name: 'public', temporary: false, comment: 'standard public schema' },
  { kind: 'schema', oid: INFORMATION_SCHEMA_OID, name: 'information_schema', temporary: false },
  { kind: 'extension', oid: 13001, name: 'plpgsql', schema: PG_CATALOG_OID, version: '1.0' },
];

/** Names that share a key are told apart when they are read. */
function keyOfName(name: string): number {
  let hash = 0;
  for (let index = 0; index < name.length; index++) hash = (Math.imul(hash, 31) + name.charCodeAt(index)) | 0;
  return Math.imul(hash, 0x9e3779b1) >>> 17;
}

/** An index, a constraint or a trigger belongs to its table, and anything else to its schema. */
function ownerOf(object: CatalogObject): number[] {
  if (object.kind === 'schema') return [];
  return ['table' in object ? object.table : object.schema];
}

let initial: Catalog | undefined;

export class Catalog {
  #types: Map<number, SqlType> | undefined;
  #all: readonly CatalogObject[] | undefined;

  private constructor(
    private readonly byOid: SharedMap<CatalogObject>,
    private readonly byName: Grouping,
    private readonly byDependency: Grouping,
    private readonly byType: Grouping,
    private readonly byOwner: Grouping,
  ) {}

  /** The catalog of a new database. */
  static initial(): Catalog {
    initial ??= new Catalog(
      new SharedMap(),
      new Grouping((object) => [keyOfName(object.name)]),
      new Grouping(neededBy),
      new Grouping((object) => (ownsType(object) ? [typeOidOf(object), object.arrayType] : [])),
      new Grouping(ownerOf),
    ).with(INITIAL_OBJECTS);
    return initial;
  }

  /** A catalog with these objects added, or in place of those with their OIDs. */
  with(objects: readonly CatalogObject[]): Catalog {
    return objects.reduce<Catalog>((catalog, object) => catalog.#withOne(object.oid, object), this);
  }

  without(oids: readonly number[]): Catalog {
    return oids.reduce<Catalog>((catalog, oid) => catalog.#withOne(oid, null), this);
  }

  /** What differs from an earlier catalog, by ascending OID. */
  changesSince(earlier: Catalog): ObjectChange[] {
    return this.byOid
      .keysChangedSince(earlier.byOid)
      .map((oid) => ({ oid, before: earlier.object(oid) ?? null, after: this.object(oid) ?? null }));
  }

  /** Makes changes, which may have been found against an earlier catalog. Locks keep them from clashing. */
  apply(changes: readonly Omit<ObjectChange, 'before'>[]): Catalog {
    return changes.reduce<Catalog>((catalog, { oid, after }) => catalog.#withOne(oid, after), this);
  }

  /** The same objects under another identity, so that nothing that was cached for this catalog is used. */
  renewed(): Catalog {
    return new Catalog(this.byOid, this.byName, this.byDependency, this.byType, this.byOwner);
  }

  object(oid: number): CatalogObject | undefined {
    return this.byOid.get(oid);
  }

  /** An object that is known to exist, because another refers to it. */
  get<Kind extends ObjectKind>(kind: Kind, oid: number): ObjectOf<Kind> {
    const object = this.byOid.get(oid);
    assert(object?.kind === kind, `a ${kind} with OID ${oid}`);
    return object as ObjectOf<Kind>;
  }

  /** Every object, by ascending OID. */
  get objects(): readonly CatalogObject[] {
    this.#all ??= this.byOid.items();
    return this.#all;
  }

  all<Kind extends ObjectKind>(kind: Kind): ObjectOf<Kind>[] {
    return this.objects.filter((object): object is ObjectOf<Kind> => object.kind === kind);
  }

  /** The objects of any kind and schema that have this name. */
  named(name: string): CatalogObject[] {
    return this.#objectsOf(this.byName.get(keyOfName(name))).filter((object) => object.name === name);
  }

  /** The objects that need this one, or one of its columns. For a type, give the type's own OID. */
  dependentsOf(oid: number): CatalogObject[] {
    return this.#objectsOf(this.byDependency.get(oid));
  }

  /** The indexes, constraints and triggers of a table or a view, or all else that is in a schema. */
  contentsOf({ oid }: Identified): CatalogObject[] {
    return this.#objectsOf(this.byOwner.get(oid));
  }

  /** With a path, `pg_temp` names the connection's temporary schema. */
  findSchema(name: string, path?: SearchPath): Schema | undefined {
    const actual = path && name === 'pg_temp' ? path.temporary : name;
    for (const oid of this.byName.get(keyOfName(actual))) {
      const object = this.byOid.get(oid);
      if (object?.kind === 'schema' && object.name === actual) return object;
    }
    return undefined;
  }

  schemaOf(object: Readonly<{ schema: number }>): Schema {
    return this.get('schema', object.schema);
  }

  /** The existing schemas in which a name is sought, in order. */
  schemasFor(qualifier: string | null, path: SearchPath): Schema[] {
    const names = qualifier === null ? searchOrder(path) : [qualifier];
    return names.map((name) => this.findSchema(name, path)).filter((schema) => schema !== undefined);
  }

  findRelation(name: ObjectName, path: SearchPath): CatalogRelation | undefined {
    return this.#visible(name, path, isRelation)[0];
  }

  /** The functions and procedures of a name. Those in earlier schemas of the path come first. */
  functionsNamed(name: ObjectName, path: SearchPath): Routine[] {
    return this.#visible(name, path, (object) => object.kind === 'routine');
  }

  findExtension(name: string): Extension | undefined {
    return this.named(name).find((object) => object.kind === 'extension');
  }

  /** A type by its name in pg_type (`int4`, `_text`, `mood`), or by one of MiniSQL's aliases. */
  findType({ schema, name }: ObjectName, path: SearchPath): SqlType | undefined {
    const owners = this.named(name).filter(ownsType);
    const builtin = builtinType(name);
    const home = builtin && this.schemaOfType(builtin);
    if (schema === null && home === PG_CATALOG_OID && owners.length === 0) return builtin;
    for (const { oid } of this.schemasFor(schema, path)) {
      if (oid === home) return builtin;
      const owner = owners.find((candidate) => candidate.schema === oid);
      if (owner) return this.type(typeOidOf(owner));
    }
    if (name.startsWith('_')) {
      const element = this.findType({ schema, name: name.slice(1) }, path);
      return element && element.arrayOid !== 0 ? this.type(element.arrayOid) : undefined;
    }
    const alias = schema === null ? TYPE_ALIASES.get(name) : undefined;
    return alias === undefined ? undefined : builtinType(alias);
  }

  /** The OID of a type's schema. A type of an extension that is not installed has none. */
  schemaOfType(type: SqlType): number | undefined {
    const extension = (type.element ?? type).extension;
    if (extension !== undefined && type.oid < FIRST_USER_OID) return this.findExtension(extension)?.schema;
    return this.typeOwner(type.oid)?.schema ?? PG_CATALOG_OID;
  }

  /** The object that defines a user's type, or the element of that array type. */
  typeOwner(typeOid: number): TypeOwner | undefined {
    return this.#objectsOf(this.byType.get(typeOid)).find(ownsType);
  }

  typeWithOid(oid: number): SqlType | undefined {
    if (oid < FIRST_USER_OID) return builtinType(oid);
    let type = this.#types?.get(oid);
    if (type) return type;
    const owner = this.typeOwner(oid);
    if (!owner) return builtinType(oid);
    type = typeDefinedBy(owner, (part) => this.type(part));
    if (oid === owner.arrayType) type = arrayOf(type);
    this.#types ??= new Map();
    this.#types.set(oid, type);
    return type;
  }

  /** A type that is known to exist. */
  type(oid: number): SqlType {
    const type = this.typeWithOid(oid);
    assert(type, `a type with OID ${oid}`);
    return type;
  }

  /** In the order of their creation, like the lists below. */
  indexesOf(table: Identified): Index[] {
    return this.contentsOf(table).filter((object) => object.kind === 'index');
  }

  constraintsOf(table: Identified): Constraint[] {
    return this.contentsOf(table).filter((object) => object.kind === 'constraint');
  }

  primaryKeyOf(table: Identified): KeyConstraint | undefined {
    return this.constraintsOf(table).find((each): each is KeyConstraint => each.type === 'primaryKey');
  }

  foreignKeysTo({ oid }: Identified): ForeignKey[] {
    return this.dependentsOf(oid).filter(
      (each): each is ForeignKey =>
        each.kind === 'constraint' && each.type === 'foreignKey' && each.referencedTable === oid,
    );
  }

  /** By name, which is the order in which they fire. */
  triggersOf(table: Identified): Trigger[] {
    return this.contentsOf(table)
      .filter((object) => object.kind === 'trigger')
      .sort((left, right) => (left.name < right.name ? -1 : 1));
  }

  #withOne(oid: number, after: CatalogObject | null): Catalog {
    const change = { oid, before: this.object(oid) ?? null, after };
    if (change.before === after) return this;
    return new Catalog(
      this.byOid.with(oid, after ?? undefined),
      this.byName.with(change),
      this.byDependency.with(change),
      this.byType.with(change),
      this.byOwner.with(change),
    );
  }

  #objectsOf(oids: readonly number[]): CatalogObject[] {
    return oids.map((oid) => this.byOid.get(oid) as CatalogObject);
  }

  #visible<Found extends Exclude<CatalogObject, Schema>>(
    { schema, name }: ObjectName,
    path: SearchPath,
    isWanted: (object: CatalogObject) => object is Found,
  ): Found[] {
    const candidates = this.named(name).filter(isWanted);
    if (candidates.length === 0) return candidates;
    const found: Found[] = [];
    for (const { oid } of this.schemasFor(schema, path)) {
      for (const object of candidates) if (object.schema === oid) found.push(object);
    }
    return found;
  }
}
