export { type CopyChunk, checkQueryOptions, copyChunksOf, nextCopyChunk } from './arguments.js';
export type * from './connection.js';
export { objectShaper } from './row-shape.js';
export { SessionConnection } from './session-connection.js';
export type * from './session-driver.js';
export * from './wire/index.js';
