import { comparisonFunctions } from './comparison.js';
import { datetimeOperators } from './datetime/operators.js';
import type { SqlFunction } from './definition.js';
import { mathFunctions } from './math/index.js';

/** Names that other groups give more meanings. */
const OVERLOADED_ELSEWHERE = new Set(['-', '~', '%', '&', '|', '#', '<<', '>>', 'generate_series']);

/**
 * Comparison and arithmetic, which nearly every statement needs. Each name is here with all of its overloads,
 * so it can be resolved without loading the other groups.
 */
export const basicFunctions: readonly SqlFunction[] = [
  ...comparisonFunctions,
  ...mathFunctions,
  ...datetimeOperators,
].filter(({ name }) => !OVERLOADED_ELSEWHERE.has(name));
