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

/** By the headings of docs/functions.md. */
export function functionGroups(): Readonly<Record<string, readonly SqlFunction[]>> {
  return {
    'Comparison and logic': [...comparisonFunctions, ...booleanFunctions, ...nullCountFunctions],
    Numbers: [...mathFunctions, ...numberFormatFunctions],
    Text: [...textFunctions, hashTextFunction],
    Patterns: [...patternFunctions, ...regexFunctions],
    'Bytes and bits': [...byteaFunctions, ...bitStringFunctions],
    'Dates and times': datetimeFunctions,
    JSON: jsonFunctions,
    Arrays: arrayFunctions,
    'Enums and UUIDs': [...enumFunctions, ...uuidFunctions],
    Statistics: statisticsFunctions,
    Windows: windowFunctions,
    Extensions: extensionFunctions,
    'Only in the definition of a GIN or GiST index': textSearchFunctions,
  };
}

export function builtinFunctions(): SqlFunction[] {
  return Object.values(functionGroups()).flat();
}
