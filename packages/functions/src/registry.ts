import { arrayFunctions } from './array/index.js';
import { bitStringFunctions } from './bit-string.js';
import { booleanFunctions } from './boolean.js';
import { byteaFunctions } from './bytea/index.js';
import { comparisonFunctions } from './comparison.js';
import { datetimeFunctions } from './datetime/index.js';
import type { SqlFunction } from './definition.js';
import { enumFunctions } from './enum/index.js';
import { extensionFunctions } from './extensions/index.js';
import { jsonFunctions } from './json/index.js';
import { mathFunctions } from './math/index.js';
import { nullCountFunctions } from './null-counts.js';
import { numberFormatFunctions } from './number-format/index.js';
import { patternFunctions } from './pattern/index.js';
import { regexFunctions } from './regex/index.js';
import { statisticsFunctions } from './statistics/index.js';
import { hashTextFunction } from './text/hash-text.js';
import { textFunctions } from './text/index.js';
import { textSearchFunctions } from './text-search.js';
import { uuidFunctions } from './uuid.js';
import { windowFunctions } from './window.js';

export const builtinFunctions: readonly SqlFunction[] = [
  ...arrayFunctions,
  ...bitStringFunctions,
  ...booleanFunctions,
  ...byteaFunctions,
  ...comparisonFunctions,
  ...datetimeFunctions,
  ...enumFunctions,
  ...extensionFunctions,
  ...jsonFunctions,
  ...mathFunctions,
  ...nullCountFunctions,
  ...numberFormatFunctions,
  ...patternFunctions,
  ...regexFunctions,
  ...statisticsFunctions,
  ...textFunctions,
  hashTextFunction,
  ...textSearchFunctions,
  ...uuidFunctions,
  ...windowFunctions,
];
