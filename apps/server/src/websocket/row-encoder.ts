import type { ResultColumn } from '@minisql/engine/internal';
import { type Field, travelsAsJsonText, valueToWire } from '@minisql/protocol';
import { baseType, type Datum, type SqlType, type Value, type ValueContext } from '@minisql/types';
import { BATCH_BYTES } from '../limits.js';

type Encode = (value: Datum, context: ValueContext) => unknown;

/** `encoders` has null for a column whose values travel as they are held. */
type Layout = Readonly<{ fields: Field[]; encoders: readonly (Encode | null)[] }>;

export type ValueFormat = 'js' | 'text';

const SMALL_VALUE_BYTES = 5;
const OTHER_VALUE_BYTES = 64;

/** A cached plan gives the same columns each time. */
const layouts: Readonly<Record<ValueFormat, WeakMap<readonly ResultColumn[], Layout>>> = {
  js: new WeakMap(),
  text: new WeakMap(),
};

function encoderOf(type: SqlType, format: ValueFormat): Encode | null {
  if (format === 'text' || travelsAsJsonText(type.oid))
    return (value, context) => type.format(value, context);
  if (type.toJs !== undefined) return (value, context) => valueToWire(type.toJs?.(value, context));
  return type.layout === 'float64' || type.layout === 'object' ? (value) => valueToWire(value) : null;
}

function layoutOf(columns: readonly ResultColumn[], format: ValueFormat): Layout {
  let layout = layouts[format].get(columns);
  if (layout === undefined) {
    layout = {
      fields: columns.map(({ name, type }) => ({ name, dataTypeID: baseType(type).oid })),
      encoders: columns.map(({ type }) => encoderOf(baseType(type), format)),
    };
    layouts[format].set(columns, layout);
  }
  return layout;
}

function estimatedBytes(value: unknown): number {
  if (typeof value === 'string') return value.length + 1;
  if (typeof value !== 'object' || value === null) return SMALL_VALUE_BYTES;
  if (value instanceof Uint8Array) return value.length + 1;
  return Array.isArray(value)
    ? value.reduce((sum: number, item) => sum + estimatedBytes(item), 1)
    : OTHER_VALUE_BYTES;
}

/** The rows of one message. Only a result's first has `fields`. */
export type RowBatch = Readonly<{ fields: Field[] | undefined; rows: unknown[][] }>;

/** Puts one result's rows into their wire form, in place, and cuts them into batches by size. */
export class RowEncoder {
  #fields: Field[] | undefined;
  readonly #encoders: Layout['encoders'];
  #rows: unknown[][] = [];
  #byteCount = 0;

  constructor(
    columns: readonly ResultColumn[],
    format: ValueFormat,
    private readonly context: ValueContext,
  ) {
    ({ fields: this.#fields, encoders: this.#encoders } = layoutOf(columns, format));
  }

  get isFull(): boolean {
    return this.#byteCount >= BATCH_BYTES;
  }

  /** Adds rows until the batch is full, and gives the index of the first that is left. */
  add(rows: readonly Value[][], start: number): number {
    const encoders = this.#encoders;
    let index = start;
    for (; index < rows.length && !this.isFull; index++) {
      const row: unknown[] = rows[index];
      for (let position = 0; position < encoders.length; position++) {
        const encode = encoders[position];
        if (encode !== null && row[position] !== null)
          row[position] = encode(row[position] as Datum, this.context);
        this.#byteCount += estimatedBytes(row[position]);
      }
      this.#byteCount++;
      this.#rows.push(row);
    }
    return index;
  }

  /** Gives all the rows, in at least one batch. */
  cut(rows: readonly Value[][]): RowBatch[] {
    const batches: RowBatch[] = [];
    let index = 0;
    do {
      index = this.add(rows, index);
      batches.push(this.take());
    } while (index < rows.length);
    return batches;
  }

  take(): RowBatch {
    const batch = { fields: this.#fields, rows: this.#rows };
    this.#fields = undefined;
    this.#rows = [];
    this.#byteCount = 0;
    return batch;
  }
}
