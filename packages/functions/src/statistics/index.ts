import type { SqlFunction } from '../definition.js';
import { orderedSetAggregates } from './ordered-set.js';
import { regressionAggregates } from './regression.js';
import { totalAggregates } from './totals.js';
import { varianceAggregates } from './variance.js';

export const statisticsFunctions: readonly SqlFunction[] = [
  ...totalAggregates,
  ...varianceAggregates,
  ...regressionAggregates,
  ...orderedSetAggregates,
];
