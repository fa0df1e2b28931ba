export { closestName } from './closest-name.js';
export { locateError, type Place, placeFinder } from './location.js';
export { type RenderOptions, renderError } from './render.js';
export {
  assert,
  expectSqlText,
  invalidParameter,
  notSupported,
  type Span,
  SqlError,
  type SqlErrorFields,
  toSqlError,
} from './sql-error.js';
export { SqlState } from './sql-state.js';
