import { builtinFunctions, type SqlFunction } from '@minisql/functions';
import type { Builtins } from '../environment.js';
import { absentFeatureFunctions } from './functions/absent.js';
import { accessListFunctions } from './functions/access-lists.js';
import { definitionFunctions } from './functions/definitions.js';
import { objectFunctions } from './functions/objects.js';
import { privilegeFunctions } from './functions/privileges.js';
import { sizeFunctions } from './functions/sizes.js';
import { informationSchemaFunctions } from './information-schema/functions.js';
import { objectNamesOf } from './object-names.js';
import { systemRelation, systemRelations } from './relations.js';
import { sessionFunctions } from './session/functions.js';

const allFunctions: readonly SqlFunction[] = [
  ...builtinFunctions,
  ...absentFeatureFunctions,
  ...accessListFunctions,
  ...definitionFunctions,
  ...informationSchemaFunctions,
  ...objectFunctions,
  ...privilegeFunctions,
  ...sessionFunctions,
  ...sizeFunctions,
];

const functionsByName = new Map<string, SqlFunction[]>();
for (const entry of allFunctions) {
  const overloads = functionsByName.get(entry.name);
  if (overloads) overloads.push(entry);
  else functionsByName.set(entry.name, [entry]);
}

export const builtins: Builtins = {
  functionsNamed: (name) => functionsByName.get(name) ?? [],
  functionNames: () => functionsByName.keys(),
  relation: systemRelation,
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
