import { toSqlError } from '@minisql/errors';
import { nextCopyChunk } from '@minisql/protocol';
import { awaited, type Task, type Value } from '@minisql/types';
import { badFormat, csvFields, END_OF_DATA, type Fields, textFields } from './fields.js';
import { type Chunks, type CopyInput, placeOf, ROWS_PER_BATCH, type Target } from './input.js';
import { LineReader } from './line-reader.js';
import { PlainLineParser } from './plain-line.js';

const LONGEST_QUOTED_FIELD = 100;

/** The text and CSV formats. */
export class TextInput implements CopyInput {
  position = 0;
  readonly #lines: LineReader;
  readonly #plainLines: PlainLineParser;
  #lineCount = 0;
  /** Used again for each batch: V8 would take new arrays for long-lived, and keep their dead values too. */
  readonly #rows: Value[][] = [];
  /** The line on which each row of the batch ends. */
  readonly #rowLines = new Float64Array(ROWS_PER_BATCH);
  #hasSeenEnd = false;
  #isInserting = false;

  constructor(
    private readonly target: Target,
    private readonly chunks: Chunks,
  ) {
    const { columns, format, context } = target;
    this.#lines = new LineReader(format);
    this.#plainLines = new PlainLineParser(
      columns.map(({ type }) => type),
      format,
      context,
    );
  }

  get place(): string | undefined {
    return this.#isInserting ? placeOf(this.target, this.#rowLines[this.position]) : undefined;
  }

  *next(): Task<Value[][] | null> {
    this.#isInserting = false;
    yield;
    for (;;) {
      const rows = this.#readBatch();
      this.#isInserting = rows.length > 0;
      if (rows.length > 0) return rows;
      if (this.#lines.hasEnded) return null;
      const chunk = yield* awaited(nextCopyChunk(this.chunks));
      if (chunk === null) this.#lines.end();
      else if (!this.#hasSeenEnd) this.#lines.add(chunk);
    }
  }

  #readBatch(): Value[][] {
    const rows = this.#rows;
    let count = 0;
    try {
      while (count < ROWS_PER_BATCH && !this.#hasSeenEnd) {
        rows[count] ??= this.target.columns.map(() => null);
        if (this.#lineCount > 0 && this.#lines.readPlain(this.#plainLines, rows[count])) this.#lineCount++;
        else {
          const line = this.#lines.next();
          if (line === null) break;
          const fields = this.#fieldsOf(line);
          if (fields === null) continue;
          this.#parse(fields, rows[count]);
        }
        this.#rowLines[count++] = this.#lineCount;
      }
    } catch (thrown) {
      const error = toSqlError(thrown);
      error.where ??= placeOf(this.target, this.#lineCount);
      throw error;
    }
    return rows.slice(0, count);
  }

  /** Null for the header and for the end marker. */
  #fieldsOf(line: string): Fields | null {
    const { format, columns } = this.target;
    this.#hasSeenEnd = line === END_OF_DATA;
    if (this.#hasSeenEnd) return null;
    const isFirst = ++this.#lineCount === 1;
    // PostgreSQL counts quoted line breaks too, once the first line has shown it what a line break is.
    if (format.isCsv && !isFirst && line.includes('\n')) this.#lineCount += line.split('\n').length - 1;
    if (isFirst && format.header === true) return null;
    const fields = format.isCsv ? csvFields(line, format) : textFields(line, format);
    if (!isFirst || format.header === false) return line === '' && columns.length === 0 ? [] : fields;
    this.#matchHeader(fields);
    return null;
  }

  #matchHeader(fields: Fields): void {
    const { columns } = this.target;
    if (fields.length !== columns.length) {
      throw badFormat(
        `wrong number of fields in header line: got ${fields.length}, expected ${columns.length}`,
      );
    }
    const wrong = columns.findIndex(({ name }, position) => name !== fields[position]);
    if (wrong < 0) return;
    const difference = `got "${fields[wrong]}", expected "${columns[wrong].name}"`;
    throw badFormat(`column name mismatch in header line field ${wrong + 1}: ${difference}`);
  }

  #parse(fields: Fields, values: Value[]): void {
    const { columns, context } = this.target;
    if (fields.length > columns.length) throw badFormat('extra data after last expected column');
    let position = 0;
    try {
      for (; position < fields.length; position++) {
        const field = fields[position];
        values[position] = field === null ? null : columns[position].type.parse(field, context);
      }
    } catch (thrown) {
      const field = fields[position]?.slice(0, LONGEST_QUOTED_FIELD);
      throw Object.assign(toSqlError(thrown), {
        where: `${placeOf(this.target, this.#lineCount)}, column ${columns[position].name}: "${field}"`,
      });
    }
    if (fields.length < columns.length)
      throw badFormat(`missing data for column "${columns[fields.length].name}"`);
  }
}
