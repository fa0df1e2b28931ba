/** The stored form of an object: one JSON text, as docs/schema-records.md specifies it. */
import { SqlError, SqlState } from '@minisql/errors';
import { toInteger } from '@minisql/types';
import type { CatalogObject, ObjectKind } from './objects.js';

const KINDS: readonly ObjectKind[] = [
  'schema',
  'table',
  'view',
  'sequence',
  'index',
  'constraint',
  'enum',
  'composite',
  'domain',
  'routine',
  'trigger',
  'extension',
];

/** These are 64-bit integers, which JSON numbers cannot hold, so they are stored as decimal text. */
const SEQUENCE_NUMBERS = ['start', 'increment', 'min', 'max', 'cache'] as const;

export function toRecord(object: CatalogObject): string {
  if (object.kind !== 'sequence') return JSON.stringify(object);
  const numbers = SEQUENCE_NUMBERS.map((field) => [field, String(object[field])]);
  return JSON.stringify({ ...object, ...Object.fromEntries(numbers) });
}

export function fromRecord(record: string): CatalogObject {
  try {
    const object = JSON.parse(record);
    if (!KINDS.includes(object.kind)) throw new Error(`unknown kind "${object.kind}"`);
    if (object.kind === 'sequence') {
      for (const field of SEQUENCE_NUMBERS) object[field] = toInteger(BigInt(object[field]));
    }
    return object;
  } catch (cause) {
    throw new SqlError(SqlState.dataCorrupted, 'invalid schema record', { detail: (cause as Error).message });
  }
}
