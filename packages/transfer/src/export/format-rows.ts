import type { Field } from '@minisql/protocol';
import { builtinType, FLOAT4, FLOAT8, INT2, INT4, INT8, INTERVAL, NUMERIC } from '@minisql/types';
import { distinctName } from '../distinct-name.js';
import type { FileFormat } from '../file-format.js';
import { csvCell } from './csv-cell.js';
import { jsonWriter } from './json-value.js';

/** Each value as PostgreSQL prints it. */
export type TextRow = (string | null)[];

export interface FormatOptions {
  /** Write text cells of CSV and TSV as they are, even if a spreadsheet would run them as formulas. */
  raw?: boolean;
}

interface Layout {
  readonly start: string;
  row(row: TextRow, isFirst: boolean): string;
  end(isEmpty: boolean): string;
}

const CHUNK_LENGTH = 32 * 1024;
/** Spreadsheets skip leading space, and some take the full-width signs too. */
const FORMULA_START = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

function defuse(text: string): string {
  return FORMULA_START.test(text) ? `'${text}` : text;
}

/** Values of these types can start with a sign, but hold nothing to run. */
function isSignedQuantity(field: Field): boolean {
  const type = builtinType(field.dataTypeID);
  return [INT2, INT4, INT8, FLOAT4, FLOAT8, NUMERIC, INTERVAL].some((signed) => signed === type);
}

function delimitedLayout(delimiter: string, fields: readonly Field[], raw: boolean): Layout {
  const guarded = fields.map((field) => !raw && !isSignedQuantity(field));
  const line = (cells: TextRow): string => `${cells.map(csvCell).join(delimiter)}\n`;
  return {
    start: line(fields.map(({ name }) => (raw ? name : defuse(name)))),
    row: (row) => line(row.map((cell, index) => (cell !== null && guarded[index] ? defuse(cell) : cell))),
    end: () => '',
  };
}

function jsonLayout(format: 'json' | 'jsonl', fields: readonly Field[]): Layout {
  const names: string[] = [];
  for (const { name } of fields) names.push(distinctName(name, names));
  const keys = names.map((name) => JSON.stringify(name));
  const writers = fields.map((field) => jsonWriter(builtinType(field.dataTypeID)));
  const object = (row: TextRow): string => {
    const members = row.map(
      (cell, index) => `${keys[index]}:${cell === null ? 'null' : writers[index](cell)}`,
    );
    return `{${members.join(',')}}`;
  };
  if (format === 'jsonl') return { start: '', row: (row) => `${object(row)}\n`, end: () => '' };
  return {
    start: '[',
    row: (row, isFirst) => `${isFirst ? '' : ','}\n${object(row)}`,
    end: (isEmpty) => (isEmpty ? ']\n' : '\n]\n'),
  };
}

/** Writes rows in a file format, as they arrive. */
export async function* formatRows(
  format: FileFormat,
  fields: readonly Field[],
  rows: AsyncIterable<TextRow> | Iterable<TextRow>,
  options: FormatOptions = {},
): AsyncGenerator<string> {
  const layout =
    format === 'csv' || format === 'tsv'
      ? delimitedLayout(format === 'csv' ? ',' : '\t', fields, options.raw ?? false)
      : jsonLayout(format, fields);
  let chunk = layout.start;
  let isFirst = true;
  for await (const row of rows) {
    chunk += layout.row(row, isFirst);
    isFirst = false;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk + layout.end(isFirst);
}
