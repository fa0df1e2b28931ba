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
export type { ConnectOptions } from './address.js';
export { connect } from './connect.js';
