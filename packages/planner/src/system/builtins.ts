import { basicFunctions, builtinFunctions, type SqlFunction } from '@minisql/functions';
import type { Builtins, SystemTable } from '../environment.js';
import { systemFunctions } from './functions/index.js';
import { objectNamesOf } from './object-names.js';
import { systemRelation, systemRelations } from './relations.js';

type Overloads = ReadonlyMap<string, readonly SqlFunction[]>;

function byName(functions: readonly SqlFunction[]): Overloads {
  const named = new Map<string, SqlFunction[]>();
  for (const entry of functions) {
    const overloads = named.get(entry.name);
    if (overloads) overloads.push(entry);
    else named.set(entry.name, [entry]);
  }
  return named;
}

const basicOverloads = byName(basicFunctions);
let loadedOverloads: Overloads | undefined;

/** Most functions, like the system relations, are loaded on first use, to keep the start quick. */
function allOverloads(): Overloads {
  loadedOverloads ??= byName([...builtinFunctions(), ...systemFunctions()]);
  return loadedOverloads;
}

function relation(schema: string, name: string): SystemTable | undefined {
  const mayExist = schema === 'information_schema' || (schema === 'pg_catalog' && name.startsWith('pg_'));
  return mayExist ? systemRelation(schema, name) : undefined;
}

export const builtins: Builtins = {
  functionsNamed: (name) => basicOverloads.get(name) ?? allOverloads().get(name) ?? [],
  functionNames: () => allOverloads().keys(),
  relation,
  relations: systemRelations,
  objectNames: (catalog, searchPath, server) =>
    objectNamesOf({
      catalog,
      searchPath,
      builtins,
      databaseName: server?.databaseName,
      roles: server && (() => server.roles()),
    }),
};
