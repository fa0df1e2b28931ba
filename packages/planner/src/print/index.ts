export type { PrintContext } from './constants.js';
export { type PrintOptions, printExpr } from './expression.js';
export { formatType, qualifiedName, relationName, routineName } from './names.js';
