/** Checks a database file from its checksums up to its constraints. */
import type { Catalog } from '@minisql/catalog';
import { type SqlError, toSqlError } from '@minisql/errors';
import { storageColumns } from '@minisql/executor';
import { planAllVerifications } from '@minisql/planner/internal';
import { type Store, verifyFiles, verifyIndexes } from '@minisql/storage';
import type { Value } from '@minisql/types';
import { systemClock } from './clock.js';
import { checkedPath, databaseOf } from './database.js';
import { Engine } from './engine.js';

export interface VerifyResult {
  /** One line for each fault found. None for a sound database. */
  problems: string[];
}

/** The SQLSTATEs of a newer format, a lack of rights, and trouble with the machine or its files. */
const TELLS_NOTHING = /^(0A|42501|5)/;

function describe({ message, detail }: SqlError): string {
  return detail ? `${message}: ${detail}` : message;
}

function layoutProblems(catalog: Catalog, store: Store): string[] {
  return catalog.all('table').flatMap((table) => {
    const stored = store.findTable(table.storageId)?.columns;
    const expected = storageColumns(table, catalog);
    const agrees =
      stored?.length === expected.length &&
      stored.every(({ layout, scale }, at) => layout === expected[at].layout && scale === expected[at].scale);
    return agrees ? [] : `table "${table.name}" is not stored as it is defined`;
  });
}

function indexProblems(catalog: Catalog, store: Store): string[] {
  return verifyIndexes(store).map(
    ({ index, problem }) => `index "${catalog.get('index', index).name}": ${problem}`,
  );
}

/** The faults in the committed state of a database. */
export async function findProblems(original: Engine): Promise<string[]> {
  const { catalog, store } = original;
  const problems = layoutProblems(catalog, store);
  if (problems.length > 0) return problems;
  problems.push(...indexProblems(catalog, store));
  const verifications = planAllVerifications(catalog);
  const fork = original.fork();
  // A scan would never look for a null in a column that is NOT NULL.
  fork.catalog = fork.catalog.with(
    fork.catalog.all('table').map((table) => ({
      ...table,
      columns: table.columns.map((column) => ({ ...column, notNull: false })),
    })),
  );
  const copy = databaseOf(fork);
  try {
    await copy.query("SET search_path = ''");
    for (const { sql, violation } of verifications) {
      const { rows } = await copy.query<Value[]>(sql, [], { rowMode: 'array' });
      if (rows.length > 0) problems.push(describe(violation(rows[0])));
    }
  } finally {
    await copy.close();
  }
  return problems;
}

/**
 * Checks the checksums, indexes and constraints of a database that is not open, and changes no file. It throws
 * if it cannot tell: the file is missing, in use, unreadable or of a newer format.
 */
export async function verify(path: string): Promise<VerifyResult> {
  checkedPath(path);
  try {
    const store = await verifyFiles(path);
    return { problems: await findProblems(Engine.restore(path, store, systemClock())) };
  } catch (thrown) {
    const error = toSqlError(thrown);
    if (TELLS_NOTHING.test(error.code)) throw error;
    return { problems: [describe(error)] };
  }
}
