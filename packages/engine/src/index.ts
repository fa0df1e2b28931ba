export { SqlError } from '@minisql/errors';
export type {
  Connection,
  Field,
  Notice,
  QueryOptions,
  Result,
  RowStream,
  TransactionStatus,
} from '@minisql/protocol';
export { type Database, type OpenOptions, open } from './database.js';
export type { FunctionSignature } from './routines/javascript-functions.js';
export { type VerifyResult, verify } from './verify.js';
