/** For MiniSQL's other packages only. Nothing here is promised to users. */
export { systemClock } from './clock.js';
export { withoutPasswords } from './cluster/activity.js';
export type { Cluster } from './cluster/cluster.js';
export { BUILT_IN_USER, type Users } from './cluster/users.js';
export { databaseOf, engineOf } from './database.js';
export { EmbeddedDriver } from './embedded/driver.js';
export { runStatements } from './embedded/script.js';
export { Engine } from './engine.js';
export type { Portal } from './session/portal.js';
export { canceled } from './session/runner.js';
export type { Session, SessionEvents, SessionOptions } from './session/session.js';
export type { Description } from './statements/describe.js';
export type { CopyChannel, Outcome, ResultColumn } from './statements/outcome.js';
export {
  NO_PARAMETERS,
  type Parameters,
  parametersFromJs,
  typedParameters,
} from './statements/parameters.js';
export { checkResultUnchanged, findPrepared, type PreparedStatement } from './statements/prepared.js';
export type { ParsedStatement } from './statements/statement-cache.js';
export { findProblems } from './verify.js';
