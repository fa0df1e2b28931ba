import type { Index, IndexCursor, Snapshot } from '@minisql/storage';
import type { Value } from '@minisql/types';

/** The rows of an index whose key, after some fixed values, is any of a list. */
export class ListCursor {
  #position = 0;
  #cursor: IndexCursor | null = null;

  constructor(
    private readonly index: Index,
    private readonly snapshot: Snapshot,
    private readonly fixed: readonly Value[],
    private readonly keys: readonly Value[],
  ) {}

  next(): number {
    for (;;) {
      const rowId = this.#cursor?.next() ?? -1;
      if (rowId >= 0 || this.#position === this.keys.length) return rowId;
      const range = { equal: [...this.fixed, this.keys[this.#position++]] };
      this.#cursor = this.#cursor?.restart(range) ?? this.index.cursor(this.snapshot, range);
    }
  }
}
