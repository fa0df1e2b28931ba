import type { SqlFunction } from '../definition.js';
import { jsonAccessors } from './accessors.js';
import { jsonBuilders } from './builders.js';
import { jsonbPredicates } from './containment.js';
import { jsonEdits } from './edits.js';
import { jsonPathFunctions } from './path/index.js';
import { jsonRecordFunctions } from './records.js';

export const jsonFunctions: readonly SqlFunction[] = [
  ...jsonAccessors,
  ...jsonBuilders,
  ...jsonbPredicates,
  ...jsonEdits,
  ...jsonPathFunctions,
  ...jsonRecordFunctions,
];
