export type { Disk, DiskFile, FileLock } from './durability/disk.js';
export {
  backUpStore,
  type FileOptions,
  type OpenOptions,
  openStore,
  removeStore,
  verifyFiles,
} from './durability/open.js';
export type { IndexCursor } from './indexes/cursor.js';
export type { Bound, IndexDefinition, IndexKey, IndexRange } from './indexes/definition.js';
export type { Index } from './indexes/table-index.js';
export { textCode } from './indexes/text-code.js';
export { type IndexProblem, verifyIndexes } from './indexes/verify.js';
export type { Chunk, Column, ColumnValues } from './rows/chunk.js';
export type { Duplicate, RowObstacle } from './rows/obstacle.js';
export { CHUNK_SHIFT, CHUNK_SIZE, NO_FLAGS, NO_ROW, SLOT_MASK } from './rows/row-id.js';
export type { RowLockMode } from './rows/row-locks.js';
export type { ColumnStatistics } from './rows/statistics.js';
export type { Table } from './rows/table.js';
export type { SequenceRule, SequenceState } from './sequences.js';
export { Store } from './store.js';
export type { LockKey, LockManager, LockMode } from './transactions/lock-manager.js';
export { Locker } from './transactions/locker.js';
export type { Snapshot } from './transactions/snapshot.js';
export type { CommitOptions, Isolation, Savepoint, Transaction } from './transactions/transaction.js';
