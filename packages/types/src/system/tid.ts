/** `(block,offset)`: where a row version lies. It is held as one number, which orders the same way. */
import { invalidInput } from '../input-errors.js';
import type { SqlType } from '../sql-type.js';

const OFFSETS = 2 ** 16;
const BLOCKS = 2 ** 32;
const ROWS_PER_BLOCK = 256;

export function tidOfRowId(rowId: number): number {
  return Math.floor(rowId / ROWS_PER_BLOCK) * OFFSETS + (rowId % ROWS_PER_BLOCK) + 1;
}

const format = (tid: number): string => `(${Math.floor(tid / OFFSETS)},${tid % OFFSETS})`;

export const TID: SqlType<number> = {
  oid: 27,
  arrayOid: 1010,
  name: 'tid',
  displayName: 'tid',
  category: 'U',
  size: 6,
  layout: 'float64',
  ordering: 'native',
  parse(text) {
    const [, block, offset] = (/^\s*\(\s*(\d+),\s*(\d+)\)\s*$/.exec(text) ?? []).map(Number);
    if (!(block < BLOCKS && offset < OFFSETS)) throw invalidInput('tid', text);
    return block * OFFSETS + offset;
  },
  format,
  toJs: format,
};
