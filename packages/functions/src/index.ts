export type * from './context.js';
export * from './definition.js';
export { compileLike } from './pattern/like.js';
export * from './registry.js';
export * from './comparison.js';
export * from './invoke.js';
