/** The files of a durable cluster's further databases, and the records that list them in the first. */
import { backUpStore, type FileOptions, type Store } from '@minisql/storage';
import { encodeUtf8 } from '@minisql/types';
import { USER_RECORD_PREFIX } from './users.js';

const RECORD_PREFIX = 'database/';

/** `owner` is the OID of the user who may drop it. */
export type DatabaseRecord = Readonly<{ oid: number; name: string; owner: number; isTemplate: boolean }>;

export function readDatabaseRecords(store: Store): DatabaseRecord[] {
  return [...store.records]
    .filter(([id]) => id.startsWith(RECORD_PREFIX))
    .map(([, text]) => JSON.parse(text));
}

export async function writeDatabaseRecord(
  store: Store,
  name: string,
  record: DatabaseRecord | null,
): Promise<void> {
  const transaction = store.begin();
  transaction.setRecord(RECORD_PREFIX + name, record && JSON.stringify(record));
  await transaction.commit();
}

/**
 * All but lower-case letters, digits, `_` and `-` is escaped. So a name cannot lead out of the folder, and two
 * names never share a file, even where the file system ignores case.
 */
export function databasePath(firstPath: string, name: string): string {
  const escapeByte = (byte: number): string => `%${byte.toString(16).padStart(2, '0')}`;
  const stem = name.replace(/[^a-z\d_-]+/g, (text) => Array.from(encodeUtf8(text), escapeByte).join(''));
  return `${firstPath.replace(/[^\\/]*$/, '')}${stem}.db`;
}

/** Writes a copy that is in memory to a new file, less what only the first database is to hold. */
export async function writeDatabaseCopy(copy: Store, path: string, options: FileOptions): Promise<void> {
  const transaction = copy.begin();
  for (const id of copy.records.keys()) {
    if (id.startsWith(RECORD_PREFIX) || id.startsWith(USER_RECORD_PREFIX)) transaction.setRecord(id, null);
  }
  await transaction.commit();
  await backUpStore(copy, path, options);
}
