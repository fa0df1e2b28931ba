/** The values of one column, for some slots of one chunk. */
import { internText, type Layout, type Value } from '@minisql/types';
import type { Chunk, ColumnValues } from '../rows/chunk.js';
import { NO_FLAGS } from '../rows/row-id.js';
import { type ByteReader, type ByteWriter, expectInFile } from './bytes.js';
import { readValue, writeValue } from './values.js';

const HAS_NULLS = 1;
const IS_TAGGED = 2;

type NumberLayout = Exclude<Layout, 'text' | 'object'>;

const WIDTHS: Readonly<Record<NumberLayout, number>> = { boolean: 1, int16: 2, int32: 4, float64: 8 };

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
const SHORTEST_COPIED_RUN = 64;

/** Texts are joined into pieces of about this many UTF-16 units, as one large decode beats many small. */
const PIECE_LENGTH = 1 << 16;
const MAX_REMEMBERED_TEXTS = 1024;
/** If this many texts all differ, hashing the rest would cost more than its few finds save. */
const TRIAL_TEXTS = 256;

function writeNumbers(
  writer: ByteWriter,
  layout: NumberLayout,
  values: ColumnValues,
  slots: readonly number[],
): void {
  const width = WIDTHS[layout];
  const isRun =
    slots.length >= SHORTEST_COPIED_RUN && slots.every((slot, place) => slot === slots[0] + place);
  if (isRun && IS_LITTLE_ENDIAN && !Array.isArray(values) && values.BYTES_PER_ELEMENT === width) {
    writer.raw(new Uint8Array(values.buffer, values.byteOffset + slots[0] * width, slots.length * width));
    return;
  }
  let offset = writer.claim(slots.length * width);
  const { view } = writer;
  for (const slot of slots) {
    if (width === 8) view.setFloat64(offset, values[slot] as number, true);
    else if (width === 4) view.setInt32(offset, values[slot] as number, true);
    else if (width === 2) view.setInt16(offset, values[slot] as number, true);
    else view.setUint8(offset, values[slot] as number);
    offset += width;
  }
}

function readNumbers(
  reader: ByteReader,
  layout: NumberLayout,
  chunk: Chunk,
  column: number,
  slots: readonly number[],
): void {
  const width = WIDTHS[layout];
  let offset = reader.claim(slots.length * width);
  const { view } = reader;
  for (const slot of slots) {
    if (width === 8) chunk.store(column, slot, view.getFloat64(offset, true));
    else if (width === 4) chunk.store(column, slot, view.getInt32(offset, true));
    else if (width === 2) chunk.store(column, slot, view.getInt16(offset, true));
    else chunk.store(column, slot, view.getUint8(offset));
    offset += width;
  }
}

function writeTexts(writer: ByteWriter, values: readonly string[], slots: readonly number[]): void {
  const fresh: string[] = [];
  const ordinals = new Map<string, number>();
  let hasRepeats = false;
  let seeksRepeats = true;
  for (const slot of slots) {
    const text = values[slot];
    const ordinal = seeksRepeats ? ordinals.get(text) : undefined;
    writer.count(ordinal === undefined ? text.length * 2 : ordinal * 2 + 1);
    if (ordinal !== undefined) {
      hasRepeats = true;
      continue;
    }
    if (seeksRepeats && fresh.length < MAX_REMEMBERED_TEXTS) ordinals.set(text, fresh.length);
    if (fresh.push(text) === TRIAL_TEXTS) seeksRepeats = hasRepeats;
  }
  for (let start = 0, end = 0; start < fresh.length; start = end) {
    let length = 0;
    while (end < fresh.length && length < PIECE_LENGTH) length += fresh[end++].length;
    if (length > 0) writer.text(fresh.slice(start, end).join(''));
  }
}

function readTexts(reader: ByteReader, chunk: Chunk, column: number, slots: readonly number[]): void {
  const codes = slots.map(() => reader.count());
  const fresh: string[] = [];
  const repeated: (string | undefined)[] = [];
  let piece = '';
  let offset = 0;
  for (let place = 0; place < slots.length; place++) {
    const number = Math.floor(codes[place] / 2);
    if (codes[place] % 2 === 1) {
      expectInFile(number < fresh.length, 'a repeated text to have come before');
      repeated[number] ??= internText(fresh[number]);
      chunk.store(column, slots[place], repeated[number]);
      continue;
    }
    if (number > 0 && offset === piece.length) {
      piece = reader.text();
      offset = 0;
    }
    expectInFile(offset + number <= piece.length, 'a text to end within its piece');
    const text = piece.slice(offset, offset + number);
    offset += number;
    fresh.push(text);
    chunk.store(column, slots[place], text);
  }
}

export function writeColumn(
  writer: ByteWriter,
  layout: Layout,
  chunk: Chunk,
  column: number,
  slots: readonly number[],
): void {
  const nulls = chunk.nulls[column];
  const values = chunk.values[column];
  const present = nulls === NO_FLAGS ? slots : slots.filter((slot) => nulls[slot] === 0);
  const hasNulls = present.length < slots.length;
  const isTagged = layout === 'object' || (layout === 'float64' && Array.isArray(values));
  writer.byte((hasNulls ? HAS_NULLS : 0) | (isTagged ? IS_TAGGED : 0));
  if (hasNulls) writeNumbers(writer, 'boolean', nulls, slots);
  if (isTagged) for (const slot of present) writeValue(writer, values[slot] as Value);
  else if (layout === 'text') writeTexts(writer, values as string[], present);
  else writeNumbers(writer, layout, values, present);
}

export function readColumn(
  reader: ByteReader,
  layout: Layout,
  chunk: Chunk,
  column: number,
  slots: readonly number[],
): void {
  const flags = reader.byte();
  let present = slots;
  if (flags & HAS_NULLS) {
    const nulls = reader.raw(slots.length);
    for (let place = 0; place < slots.length; place++)
      if (nulls[place] !== 0) chunk.storeNull(column, slots[place]);
    present = slots.filter((_, place) => nulls[place] === 0);
  }
  if (layout === 'object' || (layout === 'float64' && flags & IS_TAGGED)) {
    for (const slot of present) chunk.store(column, slot, readValue(reader));
  } else if (layout === 'text') readTexts(reader, chunk, column, present);
  else readNumbers(reader, layout, chunk, column, present);
}
