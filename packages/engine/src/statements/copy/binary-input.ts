import { toSqlError } from '@minisql/errors';
import { nextCopyChunk } from '@minisql/protocol';
import { awaited, encodeUtf8, type Task, type Value, valueFromBinary } from '@minisql/types';
import { type BinaryFields, BinaryReader } from './binary-format.js';
import { type Chunks, type CopyInput, placeOf, ROWS_PER_BATCH, type Target } from './input.js';

export class BinaryInput implements CopyInput {
  position = 0;
  readonly #reader: BinaryReader;
  #rowCount = 0;
  /** Of the batch that is being inserted, if any is. */
  #firstRow: number | null = null;

  constructor(
    private readonly target: Target,
    private readonly chunks: Chunks,
  ) {
    this.#reader = new BinaryReader(target.columns.length);
  }

  get place(): string | undefined {
    return placeOf(
      this.target,
      this.#firstRow === null ? this.#rowCount + 1 : this.#firstRow + this.position,
    );
  }

  *next(): Task<Value[][] | null> {
    this.#firstRow = null;
    yield;
    for (;;) {
      const rows = this.#readBatch();
      if (rows.length > 0) {
        this.#firstRow = this.#rowCount - rows.length + 1;
        return rows;
      }
      const chunk = yield* awaited(nextCopyChunk(this.chunks));
      if (chunk === null) break;
      this.#reader.add(typeof chunk === 'string' ? encodeUtf8(chunk) : chunk);
    }
    this.#reader.checkEnd();
    return null;
  }

  #readBatch(): Value[][] {
    const rows: Value[][] = [];
    while (rows.length < ROWS_PER_BATCH) {
      const fields = this.#reader.next();
      if (fields === null) break;
      rows.push(this.#valuesOf(fields));
      this.#rowCount++;
    }
    return rows;
  }

  #valuesOf(fields: BinaryFields): Value[] {
    const { columns, context } = this.target;
    return columns.map(({ name, type }, position) => {
      const field = fields[position];
      try {
        return field && valueFromBinary(type, field, context);
      } catch (thrown) {
        throw Object.assign(toSqlError(thrown), { where: `${this.place}, column ${name}` });
      }
    });
  }
}
