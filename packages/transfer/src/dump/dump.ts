import { SqlError, SqlState } from '@minisql/errors';
import type { Connection } from '@minisql/protocol';
import { openScope } from '../atomically.js';
import { copiedText } from '../script/copy-file.js';
import { readOutline } from './outline.js';
import { portableType, type TypeWriter, withBaseTypes } from './unsigned.js';

export interface DumpOptions {
  /** Leave out rows and the state of sequences. */
  schemaOnly?: boolean;
  signal?: AbortSignal;
}

const BEGIN_SNAPSHOT = 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY';

/** With these, names and values print in forms that read back alike under any settings. Undoing ends them. */
const READING_SETTINGS = `
  SET LOCAL search_path = '';
  SET LOCAL datestyle = 'ISO';
  SET LOCAL intervalstyle = 'postgres';
  SET LOCAL timezone = 'UTC';
  SET LOCAL extra_float_digits = 3;
  SET LOCAL statement_timeout = 0`;

/** One transaction, so that a dump that was cut short restores nothing rather than a part. */
const PROLOGUE = `-- MiniSQL dump. Restore it with "minisql FILE -f DUMP" or "psql -f DUMP".

BEGIN;
SET LOCAL client_encoding = 'UTF8';
SET LOCAL standard_conforming_strings = on;
SET LOCAL check_function_bodies = off;

`;

function script(statements: readonly string[]): string {
  return statements.map((statement) => `${statement};\n\n`).join('');
}

/** SQL that restores the database, in MiniSQL or in PostgreSQL. */
export async function* dump(connection: Connection, options: DumpOptions = {}): AsyncGenerator<string> {
  const snapshot = await openScope(connection, BEGIN_SNAPSHOT);
  try {
    await connection.exec(READING_SETTINGS);
    const withData = !options.schemaOnly;
    const outline = await readOutline(connection, { relation: null, withData, writeType: portableType });
    // A snapshot does not shield a reader from DROP or TRUNCATE, but a lock does.
    const tables = outline.tables.map(({ name }) => name).join(', ');
    if (tables !== '') await connection.query(`LOCK TABLE ${tables} IN ACCESS SHARE MODE`);
    yield PROLOGUE + script(outline.beforeRows.map(withBaseTypes));
    for (const { copySubject } of outline.tables) {
      yield `COPY ${copySubject} FROM stdin;\n`;
      yield* copiedText(connection, `COPY ${copySubject} TO STDOUT`, options.signal);
      yield '\\.\n\n';
    }
    yield `${script(outline.afterRows.map(withBaseTypes))}COMMIT;\n`;
  } finally {
    await snapshot.undo();
  }
}

async function findRelation(connection: Connection, name: string): Promise<number> {
  const { rows } = await connection.query<{ oid: number | null }>('SELECT to_regclass($1)::oid AS oid', [
    name,
  ]);
  if (rows[0].oid !== null) return rows[0].oid;
  throw new SqlError(SqlState.undefinedTable, `relation "${name}" does not exist`);
}

/** The statements that create a table, a view or a sequence, or else everything. Types stay as they are. */
export async function schemaOf(connection: Connection, relationName?: string): Promise<string> {
  const relation = relationName === undefined ? null : await findRelation(connection, relationName);
  const writeType: TypeWriter = (type) => ({ type, check: null });
  const snapshot = await openScope(connection, BEGIN_SNAPSHOT);
  try {
    await connection.exec(READING_SETTINGS);
    const outline = await readOutline(connection, { relation, withData: false, writeType });
    return script([...outline.beforeRows, ...outline.afterRows]).slice(0, -1);
  } finally {
    await snapshot.undo();
  }
}
