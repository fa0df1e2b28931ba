// Everything here is internal: it exists for the engine.
export { Activation } from './run/activation.js';
export { Bindings } from './run/bindings.js';
export { declaredTypesOf, type TypeContext } from './run/declared-types.js';
export type { Instance } from './run/frame.js';
export type { CursorOptions, DeclaredType, Host, SqlResult, TypedValue, Variables } from './run/host.js';
export { requireRows } from './run/queries.js';
export { withContext } from './run/reports.js';
export { parseBody } from './syntax/parse-body.js';
export { limitedTo, parsePlainSql } from './syntax/plain-sql.js';
export type { EmbeddedSql, Program, Severity, Signature } from './syntax/tree.js';
