export type { DdlContext, DdlPlan, SchemaLock } from './ddl-plan.js';
export { EXTENSION_VERSIONS } from './extensions.js';
export { type DdlStatement, ddlTag, isDdl, planDdl, planDiscardTemporary, planOnCommit } from './plan-ddl.js';
export { checkSequenceValue } from './sequences.js';
export { bindOver, type Subject } from './stored/binding.js';
export { printBound } from './stored/expressions.js';
export { planAllVerifications } from './verifications.js';
