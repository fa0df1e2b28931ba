import { booleanFunctions } from './boolean.js';
import type { SqlFunction } from './definition.js';

export const builtinFunctions: readonly SqlFunction[] = [...booleanFunctions];
