export type * from './context.js';
export * from './definition.js';
export * from './registry.js';
