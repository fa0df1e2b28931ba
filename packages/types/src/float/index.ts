export * from './range.js';
export * from './text.js';
export * from './types.js';
