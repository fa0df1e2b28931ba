/**
 * The body of a frame is a list of records, each an effect on the committed state. The database file and
 * the log use the same records: the first is simply the shortest way from nothing to some state.
 */
import type { Layout } from '@minisql/types';
import type { Contents, Image } from '../contents.js';
import type { Column } from '../rows/chunk.js';
import { CHUNK_SHIFT, CHUNK_SIZE, MAX_CHUNKS, SLOT_MASK } from '../rows/row-id.js';
import { Table } from '../rows/table.js';
import type { SequenceState } from '../sequences.js';
import type { Effects } from '../transactions/commit-log.js';
import type { RowRun } from '../transactions/row-list.js';
import { ByteReader, type ByteWriter, expectInFile } from './bytes.js';
import { readColumn, writeColumn } from './columns.js';
import { readInteger, writeValue } from './values.js';

const Kind = {
  createTable: 1,
  dropTable: 2,
  insertRows: 3,
  deleteRows: 4,
  setRecord: 5,
  removeRecord: 6,
  setSequence: 7,
  dropSequence: 8,
} as const;

const LAYOUTS: readonly Layout[] = ['boolean', 'int16', 'int32', 'float64', 'text', 'object'];
const SCALED_LAYOUT = LAYOUTS.length;

/** Some rows of one chunk. */
type Block = Readonly<{ table: Table; chunkIndex: number; slots: number[] }>;

function* blocksOf(runs: readonly RowRun[]): Generator<Block> {
  let block: Block | null = null;
  for (const { table, start, end } of runs) {
    for (let rowId = start; rowId < end; rowId++) {
      if (block === null || block.table !== table || block.chunkIndex !== rowId >> CHUNK_SHIFT) {
        if (block !== null) yield block;
        block = { table, chunkIndex: rowId >> CHUNK_SHIFT, slots: [] };
      }
      block.slots.push(rowId & SLOT_MASK);
    }
  }
  if (block !== null) yield block;
}

function writeKindAndId(writer: ByteWriter, kind: number, id: number): void {
  writer.byte(kind);
  writer.count(id);
}

function writeBlock(writer: ByteWriter, kind: number, { table, chunkIndex, slots }: Block): void {
  writeKindAndId(writer, kind, table.id);
  writer.count(chunkIndex);
  writer.count(slots.length);
  for (let start = 0, end = 1; start < slots.length; start = end++) {
    while (end < slots.length && slots[end] === slots[end - 1] + 1) end++;
    writer.count(slots[start]);
    writer.count(end - start);
  }
  if (kind === Kind.deleteRows) return;
  for (const [column, { layout }] of table.columns.entries()) {
    writeColumn(writer, layout, table.chunks[chunkIndex], column, slots);
  }
}

function writeTable(writer: ByteWriter, { id, columns }: Table): void {
  writeKindAndId(writer, Kind.createTable, id);
  writer.count(columns.length);
  for (const { layout, scale } of columns) {
    writer.byte(scale === undefined ? LAYOUTS.indexOf(layout) : SCALED_LAYOUT);
    if (scale !== undefined) writer.count(scale);
  }
}

function writeSchemaRecord(writer: ByteWriter, id: string, text: string | null): void {
  writer.byte(text === null ? Kind.removeRecord : Kind.setRecord);
  writer.text(id);
  if (text !== null) writer.text(text);
}

export function writeSequence(writer: ByteWriter, id: number, { value, isCalled }: SequenceState): void {
  writeKindAndId(writer, Kind.setSequence, id);
  writeValue(writer, value);
  writer.byte(isCalled ? 1 : 0);
}

/** The first part of a commit. Like the second, it leaves out what is temporary. */
export function writeSchemaChanges(writer: ByteWriter, { schemaChanges }: Effects): void {
  for (const change of schemaChanges) {
    if (change.kind === 'setRecord') writeSchemaRecord(writer, change.id, change.text);
    else if (change.kind === 'dropSequence') writeKindAndId(writer, Kind.dropSequence, change.id);
    else if ('table' in change && !change.table.isTemporary) {
      if (change.kind === 'createTable') writeTable(writer, change.table);
      else writeKindAndId(writer, Kind.dropTable, change.table.id);
    }
  }
}

/** The second part of a commit. It pauses after each block. */
export function* writeRowChanges(
  writer: ByteWriter,
  { schemaChanges, inserted, deleted }: Effects,
): Generator<void> {
  const exists = new Map<Table, boolean>();
  for (const change of schemaChanges)
    if ('table' in change) exists.set(change.table, change.kind === 'createTable');
  const isLogged = ({ table }: RowRun): boolean =>
    !table.isTemporary && (exists.get(table) ?? table.isCommitted);
  for (const block of blocksOf(inserted.runs.filter(isLogged)))
    yield writeBlock(writer, Kind.insertRows, block);
  for (const block of blocksOf(deleted.runs.filter(isLogged)))
    yield writeBlock(writer, Kind.deleteRows, block);
}

/** Pauses after each chunk, where the caller may end a frame. */
export function* writeImage(writer: ByteWriter, { tables, records, sequences }: Image): Generator<void> {
  for (const [id, text] of records) writeSchemaRecord(writer, id, text);
  for (const [id, state] of sequences) writeSequence(writer, id, state);
  for (const table of tables.values()) {
    writeTable(writer, table);
    for (const [chunkIndex, chunk] of table.chunks.entries()) {
      const slots: number[] = [];
      for (let slot = 0; slot < chunk.count; slot++) if (chunk.holdsRow(slot)) slots.push(slot);
      if (slots.length > 0) writeBlock(writer, Kind.insertRows, { table, chunkIndex, slots });
      yield;
    }
  }
}

function readColumnLayout(reader: ByteReader): Column {
  const code = reader.byte();
  expectInFile(code <= SCALED_LAYOUT, 'a known column layout');
  return code === SCALED_LAYOUT
    ? { layout: 'float64', scale: reader.count() }
    : { layout: LAYOUTS[code], scale: undefined };
}

function readTableId(reader: ByteReader, contents: Contents): Table {
  const table = contents.findTable(reader.count());
  expectInFile(table !== undefined, 'a table to be created before it is used');
  return table;
}

function readBlock(reader: ByteReader, contents: Contents): Block {
  const table = readTableId(reader, contents);
  const chunkIndex = reader.count();
  const rowCount = reader.count();
  expectInFile(chunkIndex < MAX_CHUNKS && rowCount <= CHUNK_SIZE, 'rows of one chunk');
  const slots: number[] = [];
  while (slots.length < rowCount) {
    const start = reader.count();
    const end = start + reader.count();
    expectInFile(end <= CHUNK_SIZE, 'slots of one chunk');
    for (let slot = start; slot < end; slot++) slots.push(slot);
  }
  return { table, chunkIndex, slots };
}

function insertRows(reader: ByteReader, { table, chunkIndex, slots }: Block): void {
  const chunk = table.ownChunk(chunkIndex);
  chunk.reserve(slots.reduce((last, slot) => Math.max(last, slot), 0) + 1);
  for (const slot of slots) {
    expectInFile(!chunk.holdsRow(slot), 'a new row to have a free slot');
    chunk.occupy(slot);
  }
  for (const [column, { layout }] of table.columns.entries())
    readColumn(reader, layout, chunk, column, slots);
  table.rowCount += slots.length;
}

function deleteRows({ table, chunkIndex, slots }: Block): void {
  for (const slot of slots) {
    expectInFile(table.chunks[chunkIndex]?.holdsRow(slot), 'a deleted row to exist');
    table.vacate((chunkIndex << CHUNK_SHIFT) | slot);
  }
  table.rowCount -= slots.length;
}

function applyRecord(reader: ByteReader, contents: Contents): void {
  const kind = reader.byte();
  switch (kind) {
    case Kind.createTable: {
      const table = new Table(
        reader.count(),
        reader.list(() => readColumnLayout(reader)),
        false,
      );
      expectInFile(contents.findTable(table.id) === undefined, 'a new table to have a new id');
      contents.restore({ kind: 'createTable', table });
      break;
    }
    case Kind.dropTable:
      contents.restore({ kind: 'dropTable', table: readTableId(reader, contents) });
      break;
    case Kind.insertRows:
      insertRows(reader, readBlock(reader, contents));
      break;
    case Kind.deleteRows:
      deleteRows(readBlock(reader, contents));
      break;
    case Kind.setRecord:
    case Kind.removeRecord:
      contents.restore({
        kind: 'setRecord',
        id: reader.text(),
        text: kind === Kind.setRecord ? reader.text() : null,
      });
      break;
    case Kind.setSequence:
      contents.sequences.restore(reader.count(), {
        value: readInteger(reader),
        isCalled: reader.byte() === 1,
      });
      break;
    default:
      expectInFile(kind === Kind.dropSequence, 'a known kind of record');
      contents.restore({ kind: 'dropSequence', id: reader.count() });
  }
}

export function applyRecords(body: Uint8Array, contents: Contents): void {
  const reader = new ByteReader(body);
  while (!reader.isDone) applyRecord(reader, contents);
}
