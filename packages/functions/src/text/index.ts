import type { SqlFunction } from '../definition.js';
import { basicTextFunctions } from './basic.js';
import { composingFunctions } from './composing.js';
import { splittingFunctions } from './splitting.js';
import { unicodeFunctions } from './unicode.js';

export const textFunctions: readonly SqlFunction[] = [
  ...basicTextFunctions,
  ...composingFunctions,
  ...splittingFunctions,
  ...unicodeFunctions,
];
