/** A row id is `chunkIndex << CHUNK_SHIFT | slot`. It names one version of a row, until that is reclaimed. */
export const CHUNK_SHIFT = 12;
export const CHUNK_SIZE = 1 << CHUNK_SHIFT;
export const SLOT_MASK = CHUNK_SIZE - 1;
export const MAX_CHUNKS = 2 ** (30 - CHUNK_SHIFT);
export const NO_ROW = -1;

/** A zero for every slot of a chunk. It is shared by all, and never written. */
export const NO_FLAGS: Uint8Array = new Uint8Array(CHUNK_SIZE);
