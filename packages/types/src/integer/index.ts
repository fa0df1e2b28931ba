export * from './arithmetic.js';
export * from './fixed-width.js';
export * from './range.js';
export * from './types.js';
