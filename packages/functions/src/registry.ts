import { arrayFunctions } from './array/index.js';
import { booleanFunctions } from './boolean.js';
import type { SqlFunction } from './definition.js';
import { mathFunctions } from './math/index.js';
import { numberFormatFunctions } from './number-format/index.js';
import { statisticsFunctions } from './statistics/index.js';
import { windowFunctions } from './window.js';

export const builtinFunctions: readonly SqlFunction[] = [
  ...booleanFunctions,
  ...numberFormatFunctions,
  ...windowFunctions,
  ...statisticsFunctions,
  ...mathFunctions,
import { enumFunctions } from './enum/index.js';
import { jsonFunctions } from './json/index.js';

export const builtinFunctions: readonly SqlFunction[] = [
  ...arrayFunctions,
  ...booleanFunctions,
  ...enumFunctions,
  ...jsonFunctions,
];
