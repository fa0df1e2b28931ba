import { SqlState } from '@minisql/errors';
import Papa from 'papaparse';
import { countLineBreaks, countOccurrences } from '../../input/lines.js';
import { RowError } from '../row-error.js';

export interface CsvRecord {
  /** Null is a cell with nothing in it, not even quotes. */
  readonly cells: (string | null)[];
  readonly isAllQuoted: boolean;
  readonly line: number;
  /** The offset after its line break. */
  readonly end: number;
}

export interface Dialect {
  readonly delimiter: string;
  /** Whether space around a cell without quotes is dropped. */
  readonly trims: boolean;
}

export interface ParsedRecords {
  readonly records: CsvRecord[];
  /** What is wrong with the record after them. */
  readonly fault: RowError | null;
  /** The fault is an open quote, which more text may close. */
  readonly isCutShort: boolean;
}

export function isBlank({ cells }: CsvRecord): boolean {
  // A lone "" is an empty string. DOS ends a file with Ctrl-Z.
  return cells.length === 1 ? cells[0] === null || cells[0] === '\x1a' : cells.every((cell) => !cell);
}

/** The parser does not say which values had quotes, but the record's text does. */
function cellsOf(
  values: string[],
  source: string,
  { delimiter, trims }: Dialect,
): Pick<CsvRecord, 'cells' | 'isAllQuoted'> {
  let offset = 0;
  let isAllQuoted = true;
  const cells = values.map((value, index) => {
    if (source[offset] === '"') {
      const closing = offset + value.length + countOccurrences(value, '"') + 1;
      offset = source.indexOf(delimiter, closing + 1) + delimiter.length;
      return value;
    }
    isAllQuoted = false;
    offset += value.length + delimiter.length;
    if (trims) return value.trim() || null;
    return (index === values.length - 1 ? value.replace(/\r$/, '') : value) || null;
  });
  return { cells, isAllQuoted };
}

function quoteFault(isOpen: boolean, line: number, cell: number): RowError {
  const problem = isOpen ? 'is never closed' : 'closes before the cell ends';
  return new RowError(SqlState.badCopyFileFormat, `the quote that opens cell ${cell} ${problem}`, {
    line,
    hint: 'A quote inside a quoted cell is written twice.',
  });
}

/** Parses whole lines, up to the first fault. */
export function parseRecords(text: string, firstLine: number, dialect: Dialect): ParsedRecords {
  if (text === '') return { records: [], fault: null, isCutShort: false };
  const { delimiter } = dialect;
  const records: CsvRecord[] = [];
  let fault: RowError | null = null;
  let isCutShort = false;
  let line = firstLine;
  let start = -1;
  // After an empty first line, the parser cannot drop a byte-order mark and so shift every offset.
  Papa.parse<string[]>(`\n${text}`, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }, parser) {
      const end = meta.cursor - 1;
      if (errors.length > 0) {
        isCutShort = errors[0].code === 'MissingQuotes';
        const before = Papa.parse<string[]>(text.slice(start, (errors[0].index ?? 0) - 2), { delimiter });
        fault = quoteFault(isCutShort, line, before.data.at(0)?.length ?? 1);
        parser.abort();
        return;
      }
      if (start >= 0 && end > start) {
        const source = text.slice(start, end);
        const { cells, isAllQuoted } = cellsOf(data, source, dialect);
        records.push({ cells, isAllQuoted, line, end });
        line += countLineBreaks(source);
      }
      start = end;
    },
  });
  return { records, fault, isCutShort };
}
