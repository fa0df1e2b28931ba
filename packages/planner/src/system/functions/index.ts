import type { SqlFunction } from '@minisql/functions';
import { informationSchemaFunctions } from '../information-schema/functions.js';
import { sessionFunctions } from '../session/functions.js';
import { absentFeatureFunctions } from './absent.js';
import { accessListFunctions } from './access-lists.js';
import { definitionFunctions } from './definitions.js';
import { objectFunctions } from './objects.js';
import { privilegeFunctions } from './privileges.js';
import { sizeFunctions } from './sizes.js';

/** The functions that read the catalog or the session. */
export function systemFunctions(): SqlFunction[] {
  return [
    ...absentFeatureFunctions,
    ...accessListFunctions,
    ...definitionFunctions,
    ...informationSchemaFunctions,
    ...objectFunctions,
    ...privilegeFunctions,
    ...sessionFunctions,
    ...sizeFunctions,
  ];
}
