import type { Value } from '@minisql/types';

export interface IndexKey {
  /** A column's position, or a function that always gives the same value for the same row. */
  readonly source: number | ((row: readonly Value[]) => Value);
  readonly descending?: boolean;
  /** Unless set, nulls come first exactly when the key is descending. */
  readonly nullsFirst?: boolean;
}

export interface IndexDefinition {
  /** A hash index has no order: it finds rows by equality on all its keys. */
  readonly method: 'btree' | 'hash';
  readonly keys: readonly IndexKey[];
  /** Only the rows that pass are indexed. */
  readonly predicate?: (row: readonly Value[]) => boolean;
  readonly unique?: boolean;
  readonly nullsNotDistinct?: boolean;
  /** Writes let duplicates in. The writer looks for them later, with `Index.recheck`. */
  readonly deferrable?: boolean;
}

export type Bound = Readonly<{ value: Value; inclusive: boolean }>;

/** Values are of the JavaScript type of the key that they are compared with. */
export interface IndexRange {
  /** Values for the leading keys. A null among them matches nothing, unless `nullsMatch` is set. */
  readonly equal: readonly Value[];
  readonly nullsMatch?: boolean;
  /** Bounds on the next key, by value, whatever its direction. With either one, nulls are left out. */
  readonly lower?: Bound | null;
  readonly upper?: Bound | null;
  /** Against the index's order. */
  readonly backward?: boolean;
}
