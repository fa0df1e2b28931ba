export {
  type CompiledStatement,
  compile,
  compileExpression,
  type ExpressionInput,
  truncateTriggers,
} from './compile.js';
export { Execution, type ExecutionHost, type RowInput } from './execution.js';
export { indexDefinition } from './index-definition.js';
export { Meter } from './runtime/meter.js';
export { storageColumns } from './storage-layout.js';
export { DeferredChecks, type DeferredMark } from './writes/deferred-checks.js';
export type { Firing } from './writes/triggers.js';
