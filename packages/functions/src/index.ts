export * from './basic.js';
export * from './comparison.js';
export type * from './context.js';
export * from './definition.js';
export * from './groups.js';
export * from './invoke.js';
export { compileLike } from './pattern/like.js';
