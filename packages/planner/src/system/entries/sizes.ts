/** Estimates of the memory that relations take. */
import { hasStructure } from '@minisql/catalog';
import type { SystemContext } from '../context.js';
import type { ClassEntry } from './classes.js';

export type Size = ReturnType<SystemContext['tableSize']>;

export const PAGE_BYTES = 8192;

const INDEX_BYTES_PER_ROW = 8;

export function sizeOf({ object }: Pick<ClassEntry, 'object'>, context: SystemContext): Size {
  if (object.kind === 'table') return context.tableSize(object);
  if (object.kind !== 'index' || !hasStructure(object)) return { rowCount: 0, bytes: 0 };
  const { rowCount } = context.tableSize(context.catalog.get('table', object.table));
  return { rowCount, bytes: rowCount * INDEX_BYTES_PER_ROW };
}
