export { type Database, open } from '@minisql/engine';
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
