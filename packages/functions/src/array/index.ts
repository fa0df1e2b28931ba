import type { SqlFunction } from '../definition.js';
import { arrayAggregates } from './aggregates.js';
import { arrayBuilders } from './builders.js';
import { arrayInspectors } from './inspectors.js';
import { arraySearches } from './searches.js';

export const arrayFunctions: readonly SqlFunction[] = [
  ...arrayInspectors,
  ...arrayBuilders,
  ...arraySearches,
  ...arrayAggregates,
];
