export * from './arithmetic.js';
export { formatNumeric, numericToFloat, parseNumeric } from './text.js';
export * from './type.js';
