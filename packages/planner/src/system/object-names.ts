/** Reads and prints `regclass` and its kin. */
import type { ObjectName, SearchPath } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import { truncateIdentifier } from '@minisql/lexer';
import { parseTypeName, quoteIdentifier } from '@minisql/parser';
import { defaultValueContext, lowerText, type ObjectClass, type ObjectNames } from '@minisql/types';
import { requireSchema, resolveType } from '../bind/types/resolve-type.js';
import type { Environment, ServerNames } from '../environment.js';
import { showType } from './definitions/expressions.js';
import { type ClassEntry, classNamed, classWithOid } from './entries/classes.js';
import type { Sources } from './entries/listing.js';
import { inputTypesOf, type RoutineEntry, routines, routinesNamed } from './entries/routines.js';

/** Where names are looked up. A literal is read while planning, which knows nothing of the server. */
export type Names = Sources & Readonly<{ searchPath: SearchPath }> & Partial<ServerNames>;

const invalidName = (): SqlError => new SqlError(SqlState.invalidName, 'invalid name syntax');

/** Splits `public."Orders"`. Unlike in SQL, a part needs no quotes for being a keyword. */
function splitName(text: string): string[] {
  const pattern = /\s*(?:"((?:[^"]|"")*)"|([^\s."][^\s.]*))\s*(\.|$)/y;
  const parts: string[] = [];
  for (;;) {
    const match = pattern.exec(text);
    if (!match) throw invalidName();
    const [, quoted, plain, separator] = match;
    parts.push(truncateIdentifier(quoted?.replaceAll('""', '"') ?? lowerText(plain)));
    if (separator === '') return parts;
  }
}

function readName(text: string, { databaseName }: Names): ObjectName {
  const parts = splitName(text);
  if (parts.length > 3)
    throw new SqlError(
      SqlState.syntaxError,
      `improper qualified name (too many dotted names): ${parts.join('.')}`,
    );
  if (parts.length === 3 && parts[0] !== databaseName)
    throw notSupported(`the database in the name "${parts.join('.')}"`);
  return { schema: parts.at(-2) ?? null, name: parts[parts.length - 1] };
}

function readSimpleName(text: string): string {
  const parts = splitName(text);
  if (parts.length > 1) throw invalidName();
  return parts[0];
}

function environmentOf({ catalog, builtins, searchPath }: Names): Environment {
  return { catalog, builtins, searchPath, context: defaultValueContext };
}

export function requireClass(text: string, names: Names): ClassEntry {
  const name = readName(text, names);
  const entry = classNamed(name, names.searchPath, names);
  if (entry) return entry;
  requireSchema(name.schema, undefined, environmentOf(names));
  throw new SqlError(SqlState.undefinedTable, `relation "${splitName(text).join('.')}" does not exist`);
}

function typeOid(text: string, names: Names): number {
  try {
    return resolveType(parseTypeName(text), environmentOf(names)).type.oid;
  } catch (error) {
    // Its span would point into the name, and not into the statement.
    throw error instanceof SqlError ? new SqlError(error.code, error.message, { hint: error.hint }) : error;
  }
}

function schemaOid(text: string, { catalog }: Names): number {
  const name = readSimpleName(text);
  const schema = catalog.findSchema(name);
  if (!schema) throw new SqlError(SqlState.invalidSchemaName, `schema "${name}" does not exist`);
  return schema.oid;
}

function onlyRoutine(found: readonly RoutineEntry[], text: string): number {
  if (found.length === 0) throw new SqlError(SqlState.undefinedFunction, `function "${text}" does not exist`);
  if (found.length > 1)
    throw new SqlError(SqlState.ambiguousFunction, `more than one function named "${text}"`);
  return found[0].oid;
}

function signatureOid(text: string, names: Names): number {
  const match = /^((?:"[^"]*"|[^"(])*)\((.*)\)\s*$/s.exec(text);
  if (!match)
    throw new SqlError(
      SqlState.invalidTextRepresentation,
      `expected a ${text.includes('(') ? 'right' : 'left'} parenthesis`,
    );
  const typeNames = match[2].trim().match(/(?:"[^"]*"|\([^()]*\)|[^,])+/g) ?? [];
  const wanted = typeNames.map((typeName) => typeOid(typeName, names)).join();
  const candidates = routinesNamed(readName(match[1], names), names.searchPath, names);
  return onlyRoutine(
    candidates.filter((routine) => inputTypesOf(routine).join() === wanted),
    text,
  );
}

export function isClassVisible({ oid, name }: ClassEntry, names: Names): boolean {
  return classNamed({ schema: null, name }, names.searchPath, names)?.oid === oid;
}

export function visibleRoutines({ name }: RoutineEntry, names: Names): RoutineEntry[] {
  return routinesNamed({ schema: null, name }, names.searchPath, names);
}

function printName(
  object: Readonly<{ schema: number; name: string }>,
  isVisible: boolean,
  { catalog }: Names,
): string {
  const parts = isVisible ? [object.name] : [catalog.schemaOf(object).name, object.name];
  return parts.map((part) => quoteIdentifier(part)).join('.');
}

function className(oid: number, names: Names): string | undefined {
  const entry = classWithOid(oid, names);
  return entry && printName(entry, isClassVisible(entry, names), names);
}

function routineName(oid: number, names: Names): string | undefined {
  const routine = routines.find(oid, names);
  if (!routine) return undefined;
  const visible = visibleRoutines(routine, names);
  return printName(routine, visible.length === 1 && visible[0] === routine, names);
}

function signatureName(oid: number, names: Names): string | undefined {
  const routine = routines.find(oid, names);
  if (!routine) return undefined;
  const types = inputTypesOf(routine).map((type) => showType(type, names));
  return `${printName(routine, visibleRoutines(routine, names).includes(routine), names)}(${types.join(',')})`;
}

function schemaName(oid: number, { catalog }: Names): string | undefined {
  const schema = catalog.object(oid);
  return schema?.kind === 'schema' ? quoteIdentifier(schema.name) : undefined;
}

function roleOid(text: string, names: Names): number {
  if (!names.roles) throw notSupported('a regrole literal');
  const name = readSimpleName(text);
  const role = names.roles().find((each) => each.name === name);
  if (!role) throw new SqlError(SqlState.undefinedObject, `role "${name}" does not exist`);
  return role.oid;
}

function roleName(oid: number, names: Names): string | undefined {
  const role = names.roles?.().find((each) => each.oid === oid);
  return role && quoteIdentifier(role.name);
}

type Translation = Readonly<{
  oidOf(text: string, names: Names): number;
  nameOf(oid: number, names: Names): string | undefined;
}>;

const TRANSLATIONS: Readonly<Record<ObjectClass, Translation>> = {
  regclass: { oidOf: (text, names) => requireClass(text, names).oid, nameOf: className },
  regtype: { oidOf: typeOid, nameOf: (oid, names) => names.catalog.typeWithOid(oid) && showType(oid, names) },
  regnamespace: { oidOf: schemaOid, nameOf: schemaName },
  regproc: {
    oidOf: (text, names) => onlyRoutine(routinesNamed(readName(text, names), names.searchPath, names), text),
    nameOf: routineName,
  },
  regprocedure: { oidOf: signatureOid, nameOf: signatureName },
  regrole: { oidOf: roleOid, nameOf: roleName },
};

export function objectNamesOf(names: Names): ObjectNames {
  return {
    oidOf: (objectClass, text) => TRANSLATIONS[objectClass].oidOf(text, names),
    nameOf: (objectClass, oid) => TRANSLATIONS[objectClass].nameOf(oid, names),
  };
}
