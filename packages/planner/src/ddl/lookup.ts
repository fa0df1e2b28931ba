/** Finds the objects that a statement names. With `ifExists`, a missing one gives a notice and null. */
import {
  type CatalogRelation,
  columnNamed,
  inputsOfRoutine,
  type Routine,
  type Schema,
  type Table,
  type TableColumn,
  type Trigger,
  type TypeOwner,
} from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { ObjectRef, QualifiedName, RelationType, RoutineType, TableLockMode } from '@minisql/parser';
import type { SqlType } from '@minisql/types';
import { resolveType } from '../bind/types/resolve-type.js';
import {
  refuseSystemColumn,
  relationTypeOf,
  undefinedColumnOf,
  undefinedSchema,
  writtenName,
  wrongKind,
} from './refusals.js';
import type { SchemaChange } from './schema-change.js';
import { isSystemRelation } from './stored/binding.js';

type Name = Pick<QualifiedName, 'schema' | 'name'>;

export function lookUpSchema(change: SchemaChange, name: string, ifExists = false): Schema | null {
  const schema = change.catalog.findSchema(name, change.path);
  if (!schema) change.skipOrThrow(ifExists, undefinedSchema(name));
  return schema ?? null;
}

function reportMissing(change: SchemaChange, { schema }: Name, ifExists: boolean, error: SqlError): null {
  const hasSchema = schema === null || schema === 'pg_temp' || lookUpSchema(change, schema, ifExists);
  if (hasSchema) change.skipOrThrow(ifExists, error);
  return null;
}

export interface RelationSearch {
  readonly lock: TableLockMode;
  readonly ifExists?: boolean;
  /** What the statement calls it, for the message if it is missing. */
  readonly noun?: string;
}

export function lookUpRelation(
  change: SchemaChange,
  name: Name,
  search: RelationSearch,
): CatalogRelation | null {
  const { catalog, path } = change;
  const { lock, ifExists = false, noun = 'relation' } = search;
  change.requireOwnDatabase(name);
  const relation = catalog.findRelation(name, path);
  if (relation) {
    change.lock(relation, lock);
    return relation;
  }
  if (isSystemRelation(name, change.environment)) {
    throw new SqlError(
      SqlState.insufficientPrivilege,
      `permission denied: "${name.name}" is a system catalog`,
    );
  }
  if (catalog.typeOwner(catalog.findType(name, path)?.oid ?? 0)?.kind === 'composite') {
    throw new SqlError(SqlState.wrongObjectType, `"${name.name}" is a composite type`);
  }
  const code = noun === 'index' ? SqlState.undefinedObject : SqlState.undefinedTable;
  const shown = noun === 'relation' ? writtenName(name) : name.name;
  return reportMissing(change, name, ifExists, new SqlError(code, `${noun} "${shown}" does not exist`));
}

export function requireRelation(change: SchemaChange, name: Name, lock: TableLockMode): CatalogRelation {
  return lookUpRelation(change, name, { lock }) as CatalogRelation;
}

/** The relation of an ALTER statement. ALTER TABLE also takes the other kinds. */
export function lookUpAltered(
  change: SchemaChange,
  name: Name,
  type: RelationType,
  search: RelationSearch,
): CatalogRelation | null {
  const relation = lookUpRelation(change, name, search);
  if (relation && type !== 'table' && relationTypeOf(relation) !== type) throw wrongKind(relation, type);
  return relation;
}

export function isPlainTable(relation: CatalogRelation): relation is Table & { materialized: null } {
  return relation.kind === 'table' && relation.materialized === null;
}

export function requireColumn(
  relation: Readonly<{ name: string; columns: readonly TableColumn[] }>,
  name: string,
): TableColumn {
  const column = columnNamed(relation, name);
  if (column) return column;
  refuseSystemColumn(name);
  throw undefinedColumnOf(relation, name);
}

export function lookUpTrigger(
  change: SchemaChange,
  table: CatalogRelation,
  name: string,
  ifExists = false,
): Trigger | null {
  const trigger = change.catalog.triggersOf(table).find((each) => each.name === name);
  const message = `trigger "${name}" for table "${table.name}" does not exist`;
  if (!trigger) change.skipOrThrow(ifExists, new SqlError(SqlState.undefinedObject, message));
  return trigger ?? null;
}

/** `owner` is absent for a built-in type. */
export type FoundType = Readonly<{ type: SqlType; owner: TypeOwner | undefined }>;

export function lookUpType(change: SchemaChange, name: Name, ifExists = false): FoundType | null {
  change.requireOwnDatabase(name);
  const type = change.catalog.findType(name, change.path);
  if (!type) {
    return reportMissing(
      change,
      name,
      ifExists,
      new SqlError(SqlState.undefinedObject, `type "${writtenName(name)}" does not exist`),
    );
  }
  const owner = change.catalog.typeOwner(type.oid);
  if (owner) change.lock(owner, 'share update exclusive');
  return { type, owner };
}

const TYPE_NOUNS = { enum: 'an enum', domain: 'a domain', composite: 'a composite type' } as const;

export function requireType<Kind extends keyof typeof TYPE_NOUNS>(
  change: SchemaChange,
  name: Name,
  kind: Kind,
): Extract<TypeOwner, { kind: Kind }> {
  const { type, owner } = lookUpType(change, name) as FoundType;
  if (owner?.kind === kind && owner.oid === type.oid) return change.catalog.get(kind, owner.oid);
  throw new SqlError(SqlState.wrongObjectType, `${type.displayName} is not ${TYPE_NOUNS[kind]}`);
}

export function inputTypesOf(routine: Pick<Routine, 'parameters'>): string {
  return inputsOfRoutine(routine)
    .map((parameter) => parameter.type)
    .join();
}

function routineByName(candidates: readonly Routine[], name: Name, noun: string): Routine | undefined {
  if (new Set(candidates.map(inputTypesOf)).size <= 1) return candidates[0];
  throw new SqlError(SqlState.ambiguousFunction, `${noun} name "${writtenName(name)}" is not unique`, {
    hint: `Specify the argument list to select the ${noun} unambiguously.`,
  });
}

export function lookUpRoutine(
  change: SchemaChange,
  { name, parameters }: ObjectRef,
  type: RoutineType,
  ifExists = false,
): Routine | null {
  const noun = type === 'procedure' ? type : 'function';
  const isOfType = (routine: Routine): boolean =>
    type === 'routine' || routine.procedure === (type === 'procedure');
  const missing = (message: string): null =>
    reportMissing(change, name, ifExists, new SqlError(SqlState.undefinedFunction, message));
  const candidates = change.catalog.functionsNamed(name, change.path);
  if (parameters === null) {
    return (
      routineByName(candidates.filter(isOfType), name, noun) ??
      missing(`could not find a ${noun} named "${writtenName(name)}"`)
    );
  }
  const inputs = parameters.filter(({ mode }) => mode !== 'out');
  if (ifExists && inputs.some((input) => !input.type.ofColumn && !lookUpType(change, input.type, true)))
    return null;
  const types = inputs.map((input) => resolveType(input.type, change.environment).type);
  const wanted = types.map(({ oid }) => oid).join();
  const signature = `${writtenName(name)}(${types.map((each) => each.displayName).join(', ')})`;
  const routine =
    candidates.find((each) => inputTypesOf(each) === wanted) ??
    candidates.find(
      (each) => each.procedure && each.parameters.map((parameter) => parameter.type).join() === wanted,
    );
  if (!routine) return missing(`${noun} ${signature} does not exist`);
  if (!isOfType(routine)) throw new SqlError(SqlState.wrongObjectType, `${signature} is not a ${noun}`);
  return routine;
}
