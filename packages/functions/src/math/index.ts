import type { SqlFunction } from '../definition.js';
import { floatFunctions } from './float.js';
import { integerFunctions } from './integer.js';
import { numericFunctions } from './numeric.js';
import { randomFunctions } from './random.js';
import { seriesFunctions } from './series.js';
import { trigonometricFunctions } from './trigonometry.js';
import { widthBucketFunctions } from './width-bucket.js';

export const mathFunctions: readonly SqlFunction[] = [
  ...integerFunctions,
  ...floatFunctions,
  ...numericFunctions,
  ...trigonometricFunctions,
  ...widthBucketFunctions,
  ...seriesFunctions,
  ...randomFunctions,
];
