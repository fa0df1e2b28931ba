export {
  type CompiledStatement,
  compile,
  compileExpression,
  type ExpressionInput,
  truncateTriggers,
} from './compile.js';
export { Execution, type ExecutionHost, type RowInput } from './execution.js';
export { Meter } from './runtime/meter.js';
export { indexDefinition } from './stored/index-definition.js';
export { storageColumns } from './stored/storage-layout.js';
export { DeferredChecks, type DeferredMark } from './writes/deferred-checks.js';
export type { Firing } from './writes/triggers.js';
