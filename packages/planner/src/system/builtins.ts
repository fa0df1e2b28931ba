import { builtinFunctions, type SqlFunction } from '@minisql/functions';
import type { Builtins } from '../environment.js';
import { objectNamesOf } from './object-names.js';

const allFunctions: readonly SqlFunction[] = [...builtinFunctions];

const functionsByName = new Map<string, SqlFunction[]>();
for (const entry of allFunctions)
  functionsByName.set(entry.name, [...(functionsByName.get(entry.name) ?? []), entry]);

export const builtins: Builtins = {
  functionsNamed: (name) => functionsByName.get(name) ?? [],
  functionNames: () => functionsByName.keys(),
  relation: () => undefined,
  objectNames: objectNamesOf,
};
