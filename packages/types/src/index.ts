export * from './boolean/index.js';
export * from './input-errors.js';
export * from './pseudo.js';
export * from './sql-type.js';
export * from './task.js';
export * from './value.js';
