export type * from './common.js';
export type * from './expression.js';
export type * from './object.js';
export type * from './query.js';
export type * from './session.js';
export type * from './statement.js';
export type * from './table.js';
export type * from './write.js';
