import { encodeUtf8, joinBytes, type Value, type ValueContext } from '@minisql/types';
import type { ResultColumn } from '../outcome.js';
import { BINARY_HEADER, BINARY_TRAILER, binaryRow } from './binary-format.js';
import { lineWriter } from './fields.js';
import type { CopyFormat } from './format.js';

/** A line of text, or a row's bytes. The pieces of one COPY are all of one kind. */
export type Piece = string | Uint8Array;

/** What COPY TO writes before its rows, for each of them, and after them. */
export interface CopyOutput {
  readonly opening: readonly Piece[];
  pieceOf(row: readonly Value[]): Piece;
  closing(): readonly Piece[];
}

function textOutput(columns: readonly ResultColumn[], format: CopyFormat, context: ValueContext): CopyOutput {
  const write = lineWriter(format, columns.length);
  const names = columns.map(({ name }) => name);
  return {
    opening: format.header ? [write(names, true)] : [],
    pieceOf: (row) =>
      write(
        row.map((value, position) => (value === null ? null : columns[position].type.format(value, context))),
      ),
    closing: () => [],
  };
}

/** Drivers expect the header in one message with what follows it. */
function binaryOutput(columns: readonly ResultColumn[], context: ValueContext): CopyOutput {
  const types = columns.map(({ type }) => type);
  let hasStarted = false;
  function afterHeader(bytes: Uint8Array): Uint8Array {
    if (hasStarted) return bytes;
    hasStarted = true;
    return joinBytes([BINARY_HEADER, bytes]);
  }
  return {
    opening: [],
    pieceOf: (row) => afterHeader(binaryRow(row, types, context)),
    closing: () => [afterHeader(BINARY_TRAILER)],
  };
}

export function outputOf(
  columns: readonly ResultColumn[],
  format: CopyFormat,
  context: ValueContext,
): CopyOutput {
  return format.isBinary ? binaryOutput(columns, context) : textOutput(columns, format, context);
}

export function bytesOf(pieces: readonly Piece[]): Uint8Array {
  return typeof pieces[0] === 'string' ? encodeUtf8(pieces.join('')) : joinBytes(pieces as Uint8Array[]);
}
