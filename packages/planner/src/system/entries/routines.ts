/** What pg_proc lists: users' routines, and the built-in functions in the same shape. */
import {
  INFORMATION_SCHEMA_OID,
  inputsOfRoutine,
  type ObjectName,
  PG_CATALOG_OID,
  type Routine,
  type RoutineParameter,
  type SearchPath,
} from '@minisql/catalog';
import type { SqlFunction } from '@minisql/functions';
import { quoteLiteral } from '@minisql/parser';
import { defaultValueContext, type SqlType, type Value } from '@minisql/types';
import { listing, type Sources } from './listing.js';

export interface RoutineEntry extends Omit<Routine, 'kind' | 'language' | 'procedure'> {
  readonly language: Routine['language'] | 'internal';
  /** PostgreSQL's `prokind`. */
  readonly letter: 'f' | 'p' | 'a' | 'w';
  /** The extension that it came with. */
  readonly extension?: number;
}

/** Built-in functions are counted from here, so their OIDs may differ between releases. */
const FIRST_BUILTIN_OID = 7000;

const LETTERS: Readonly<Record<SqlFunction['kind'], RoutineEntry['letter']>> = {
  scalar: 'f',
  set: 'f',
  aggregate: 'a',
  orderedSet: 'a',
  window: 'w',
};

function literalOf(value: Value, type: SqlType): string {
  return `${value === null ? 'NULL' : quoteLiteral(type.format(value, defaultValueContext))}::${type.displayName}`;
}

function parametersOf({
  parameters,
  parameterNames,
  defaults = [],
  variadic,
  returns,
}: SqlFunction): RoutineParameter[] {
  const required = parameters.length - defaults.length;
  const inputs = parameters.map((type, position): RoutineParameter => {
    const isPrintable = position >= required && type.category !== 'P';
    const value = isPrintable
      ? { sql: literalOf(defaults[position - required], type), dependencies: [] }
      : null;
    return { name: parameterNames?.[position] ?? null, mode: 'in', type: type.oid, default: value };
  });
  if (variadic)
    inputs.push({ name: null, mode: 'variadic', type: variadic.arrayOid || variadic.oid, default: null });
  const outputs = (returns.fields ?? []).map(
    ({ name, type }): RoutineParameter => ({ name, mode: 'out', type: type.oid, default: null }),
  );
  return [...inputs, ...outputs];
}

function builtinEntry(builtin: SqlFunction, oid: number): RoutineEntry {
  const { name, kind, volatility = 'immutable', strict = true } = builtin;
  return {
    oid,
    name,
    schema: builtin.schema === 'information_schema' ? INFORMATION_SCHEMA_OID : PG_CATALOG_OID,
    letter: LETTERS[kind],
    parameters: parametersOf(builtin),
    returns: builtin.returns.oid,
    returnsSet: kind === 'set',
    language: 'internal',
    body: name,
    volatility,
    strict,
    securityDefiner: false,
    settings: [],
  };
}

export const routines = listing(({ catalog, builtins }): RoutineEntry[] => {
  const named = [...builtins.functionNames()]
    .filter((name) => /^\w/.test(name))
    .flatMap((name) => builtins.functionsNamed(name));
  const builtIn = named.flatMap((builtin, position) => {
    const entry = builtinEntry(builtin, FIRST_BUILTIN_OID + position);
    if (builtin.extension === undefined) return entry;
    const extension = catalog.findExtension(builtin.extension);
    return extension ? { ...entry, schema: extension.schema, extension: extension.oid } : [];
  });
  return [
    ...builtIn,
    ...catalog
      .all('routine')
      .map((routine): RoutineEntry => ({ ...routine, letter: routine.procedure ? 'p' : 'f' })),
  ];
});

export function inputTypesOf(routine: RoutineEntry): number[] {
  return inputsOfRoutine(routine).map(({ type }) => type);
}

/** The routines that a name can mean: for each list of parameters, the first in the search path. */
export function routinesNamed(
  { schema, name }: ObjectName,
  path: SearchPath,
  sources: Sources,
): RoutineEntry[] {
  const candidates = routines.all(sources).filter((routine) => routine.name === name);
  const ordered = sources.catalog
    .schemasFor(schema, path)
    .flatMap(({ oid }) => candidates.filter((each) => each.schema === oid));
  const signatures = ordered.map((routine) => inputTypesOf(routine).join());
  return ordered.filter((_, position) => signatures.indexOf(signatures[position]) === position);
}
