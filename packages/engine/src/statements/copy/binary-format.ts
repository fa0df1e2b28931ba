/**
 * COPY's binary format: a header; for each row a count of fields, and each field's length and bytes; then a
 * count of -1. Integers are big-endian, and a length of -1 stands for null.
 */
import {
  checkValueLength,
  joinBytes,
  type SqlType,
  type Value,
  type ValueContext,
  valueToBinary,
} from '@minisql/types';
import { badFormat } from './fields.js';

export type BinaryFields = readonly (Uint8Array | null)[];

const SIGNATURE: readonly number[] = [...'PGCOPY\n\xff\r\n\0'].map((character) => character.charCodeAt(0));
const COUNT_BYTES = 2;
const LENGTH_BYTES = 4;
const NULL_LENGTH = -1;
const END_COUNT = -1;

/** The signature is followed by flags, and by the length of an extension. */
export const BINARY_HEADER: Uint8Array = joinBytes([
  Uint8Array.from(SIGNATURE),
  new Uint8Array(2 * LENGTH_BYTES),
]);
export const BINARY_TRAILER: Uint8Array = Uint8Array.of(0xff, 0xff);

export function binaryRow(
  row: readonly Value[],
  types: readonly SqlType[],
  context: ValueContext,
): Uint8Array {
  const fields = row.map((value, position) =>
    value === null ? null : valueToBinary(types[position], value, context),
  );
  const bytes = new Uint8Array(
    fields.reduce((size, field) => size + LENGTH_BYTES + (field?.length ?? 0), COUNT_BYTES),
  );
  const view = new DataView(bytes.buffer);
  view.setInt16(0, fields.length);
  let offset = COUNT_BYTES;
  for (const field of fields) {
    view.setInt32(offset, field?.length ?? NULL_LENGTH);
    if (field) bytes.set(field, offset + LENGTH_BYTES);
    offset += LENGTH_BYTES + (field?.length ?? 0);
  }
  return bytes;
}

/** Cuts input, which comes in chunks of any size, into rows. */
export class BinaryReader {
  #part: 'header' | 'rows' | 'end' = 'header';
  #bytes: Uint8Array = new Uint8Array(0);
  #view = new DataView(this.#bytes.buffer);
  #offset = 0;
  /** Chunks wait here until there is enough to go on with, so that a long field is copied only once. */
  #waiting: Uint8Array[] = [];
  #missingLength = 0;

  constructor(private readonly columnCount: number) {}

  add(chunk: Uint8Array): void {
    // The source may use the chunk's memory again.
    this.#waiting.push(new Uint8Array(chunk));
    this.#missingLength -= chunk.length;
    if (this.#missingLength > 0) return;
    this.#bytes = joinBytes([this.#bytes.subarray(this.#offset), ...this.#waiting]);
    this.#view = new DataView(this.#bytes.buffer);
    this.#offset = 0;
    this.#waiting = [];
    this.#missingLength = 0;
  }

  /** Null if no whole row is left. */
  next(): BinaryFields | null {
    if (this.#part === 'header') this.#readHeader();
    const fields = this.#part === 'rows' ? this.#readRow() : null;
    if (this.#part === 'end' && this.#hasUnread) throw badFormat('received copy data after EOF marker');
    return fields;
  }

  /** As in PostgreSQL, the input may end after any whole row. */
  checkEnd(): void {
    if (this.#part === 'header') throw badFormat('COPY file signature not recognized');
    if (this.#hasUnread) throw badFormat('unexpected EOF in COPY data');
  }

  get #hasUnread(): boolean {
    return this.#offset < this.#bytes.length || this.#waiting.some(({ length }) => length > 0);
  }

  #reaches(end: number): boolean {
    if (this.#waiting.length === 0) this.#missingLength = Math.max(0, end - this.#bytes.length);
    return end <= this.#bytes.length;
  }

  #readHeader(): void {
    if (!this.#reaches(BINARY_HEADER.length)) return;
    if (SIGNATURE.some((byte, index) => byte !== this.#bytes[index]))
      throw badFormat('COPY file signature not recognized');
    // The flags of the upper half may not be ignored.
    if (this.#view.getInt16(SIGNATURE.length) !== 0)
      throw badFormat('unrecognized critical flags in COPY file header');
    const extensionLength = this.#view.getInt32(SIGNATURE.length + LENGTH_BYTES);
    if (extensionLength < 0) throw badFormat('invalid COPY file header (missing length)');
    checkValueLength(extensionLength);
    if (!this.#reaches(BINARY_HEADER.length + extensionLength)) return;
    this.#offset = BINARY_HEADER.length + extensionLength;
    this.#part = 'rows';
  }

  #readRow(): BinaryFields | null {
    let offset = this.#offset + COUNT_BYTES;
    if (!this.#reaches(offset)) return null;
    const count = this.#view.getInt16(this.#offset);
    if (count === END_COUNT) {
      this.#offset = offset;
      this.#part = 'end';
      return null;
    }
    if (count !== this.columnCount)
      throw badFormat(`row field count is ${count}, expected ${this.columnCount}`);
    const fields: (Uint8Array | null)[] = [];
    while (fields.length < count) {
      const start = offset + LENGTH_BYTES;
      if (!this.#reaches(start)) return null;
      const length = this.#view.getInt32(offset);
      if (length < NULL_LENGTH) throw badFormat('invalid field size');
      offset = start + Math.max(0, length);
      checkValueLength(offset - this.#offset);
      if (!this.#reaches(offset)) return null;
      fields.push(length === NULL_LENGTH ? null : this.#bytes.subarray(start, offset));
    }
    this.#offset = offset;
    return fields;
  }
}
