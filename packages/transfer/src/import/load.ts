import { SqlError } from '@minisql/errors';
import { quoteIdentifier, quoteLiteral } from '@minisql/lexer';
import type { Connection } from '@minisql/protocol';
import { atomically } from '../atomically.js';
import { copyPlace } from '../copy-context.js';
import { RowError } from './row-error.js';
import { LineMap, type Survey } from './survey.js';
import type { Target } from './target.js';

/** Creates the table if need be and copies the rows into it, all or nothing. Gives the number of rows. */
export async function load(
  connection: Connection,
  target: Target,
  survey: Survey,
  text: AsyncIterable<string>,
): Promise<number> {
  const lineMap = new LineMap();
  async function* data(): AsyncGenerator<string> {
    // PostgreSQL counts quoted line breaks only once it has seen a line end, so a header goes first.
    const header = { text: 'header\n', line: 1 };
    lineMap.add(header);
    yield header.text;
    for await (const batch of survey.copyLines(text)) {
      for (const lines of batch) lineMap.add(lines);
      yield batch.map((lines) => lines.text).join('');
    }
  }

  const names = survey.columns.map(({ name }) => quoteIdentifier(name));
  const definitions = survey.columns.map(({ type }, index) => `${names[index]} ${type}`);
  const forceNull = survey.isQuotedEmptyNull ? `, FORCE_NULL (${names.join(', ')})` : '';
  const copyOptions = `FORMAT csv, HEADER, DELIMITER ${quoteLiteral(survey.copyDelimiter)}${forceNull}`;
  try {
    return await atomically(connection, async () => {
      if (target.fields === null)
        await connection.query(`CREATE TABLE ${target.table} (${definitions.join(', ')})`);
      const copy = `COPY ${target.table} (${names.join(', ')}) FROM STDIN (${copyOptions})`;
      return (await connection.copyFrom(copy, data())).rowCount ?? 0;
    });
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    const place = copyPlace(error);
    if (place === null) throw error;
    const fields = {
      line: lineMap.fileLine(place.line),
      column: place.column ?? undefined,
      where: undefined,
    };
    throw new RowError(error.code, error.message, { ...error, ...fields });
  }
}
