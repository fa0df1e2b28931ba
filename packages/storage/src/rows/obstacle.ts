import type { Index } from '../indexes/table-index.js';
import type { Transaction } from '../transactions/transaction.js';

/**
 * Another row has the key. With a `holder`, that row's fate is open: wait for the holder and try again.
 * Without one the row is committed or our own, though perhaps newer than our snapshot.
 */
export type Duplicate = Readonly<{
  kind: 'duplicate';
  index: Index;
  rowId: number;
  holder: Transaction | null;
}>;

/** Why a row cannot be locked or changed. */
export type RowObstacle =
  /** Wait for the holder and try again. */
  | Readonly<{ kind: 'busy'; holder: Transaction }>
  /** A committed transaction replaced it by the version `rowId`. */
  | Readonly<{ kind: 'updated'; rowId: number }>
  /** A committed transaction deleted it. */
  | Readonly<{ kind: 'deleted' }>
  /** This transaction updated it (to `rowId`) or deleted it (-1), under this snapshot or another. */
  | Readonly<{ kind: 'selfChanged'; sameCommand: boolean; rowId: number }>;
