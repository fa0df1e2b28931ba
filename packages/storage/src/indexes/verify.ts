import { CHUNK_SHIFT, SLOT_MASK } from '../rows/row-id.js';
import type { Store } from '../store.js';
import { Path } from './path.js';
import { BEFORE_ALL, Probe } from './probe.js';
import type { Index } from './table-index.js';

export type IndexProblem = Readonly<{ table: number; index: number; problem: string }>;

function countCoveredRows(index: Index): number {
  let count = 0;
  index.table.chunks.forEach((chunk, chunkIndex) => {
    for (let slot = 0; slot < chunk.count; slot++) {
      if (chunk.holdsRow(slot) && index.covers((chunkIndex << CHUNK_SHIFT) | slot)) count++;
    }
  });
  return count;
}

function findProblem(index: Index): string | null {
  const { table, definition } = index;
  const { root } = index.build();
  const walk = new Path();
  const search = new Path();
  const probe = new Probe(index.order);
  let entryCount = 0;
  probe.aim(0, BEFORE_ALL);
  walk.seek(root, probe);
  for (let entry = walk.stepForward(); entry >= 0; entry = walk.stepForward()) {
    const rowId = walk.leaf.rowIds[entry];
    if (!table.chunks[rowId >> CHUNK_SHIFT]?.holdsRow(rowId & SLOT_MASK)) return 'an entry has no row';
    // The probe is still at the entry before.
    if (!probe.precedes(walk.leaf, entry)) return 'entries are out of order';
    const repeats = entryCount++ > 0 && probe.matches(walk.leaf, entry);
    if (repeats && definition.unique && (definition.nullsNotDistinct || !probe.hasNull()))
      return 'a key is duplicated';
    probe.aimAtStored(rowId);
    search.seek(root, probe);
    if (search.leaf !== walk.leaf || search.entry !== entry + 1) return 'a row cannot be found by its key';
  }
  const rowCount = countCoveredRows(index);
  return entryCount === rowCount ? null : `it has ${entryCount} entries for ${rowCount} rows`;
}

/** Checks the committed state of every index against its table. */
export function verifyIndexes(store: Store): IndexProblem[] {
  return [...store.image().tables.values()].flatMap((table) =>
    table.indexes.flatMap((index) => {
      const problem = findProblem(index);
      return problem === null ? [] : [{ table: table.id, index: index.id, problem }];
    }),
  );
}
