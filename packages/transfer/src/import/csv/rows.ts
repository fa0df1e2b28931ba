import type { TextBuffer } from '../../input/text-buffer.js';
import type { CopyLines } from '../survey.js';
import type { PlainRows } from './plain-rows.js';
import { type CsvRecord, type Dialect, parseRecords } from './records.js';

/** Plain rows as they stand in the file, and then the records that had to be parsed. */
export type RowBatch = Readonly<{ plain: CopyLines; records: readonly CsvRecord[] }>;

/** Parsing soon gives way to the fast path again, and its records die young. */
const PARSED_AT_ONCE = 4096;

/** Many programs write TSV without quoting, so there a stray quote is just a character. */
function unquotedRecord(source: string, line: number): CsvRecord {
  const cells = source.replace(/\r?\n$/, '').split('\t');
  return { cells: cells.map((cell) => cell || null), isAllQuoted: false, line, end: source.length };
}

/** The rows from `dataLine` on. The buffer is closed at the end. */
export async function* readRows(
  buffer: TextBuffer,
  dataLine: number,
  dialect: Dialect,
  plainRows: PlainRows | null,
): AsyncGenerator<RowBatch> {
  try {
    while (buffer.line < dataLine && (await buffer.takeLine()) !== '');
    for (let window = PARSED_AT_ONCE; ; ) {
      const { line } = buffer;
      const plain = { text: buffer.take(plainRows?.measure(buffer) ?? 0), line };
      const { text } = buffer;
      const isLast = buffer.ended && text.length <= window;
      const lines = isLast ? text : text.slice(0, text.lastIndexOf('\n', window) + 1);
      const { records, fault, isCutShort } = parseRecords(lines, buffer.line, dialect);
      buffer.take(records.at(-1)?.end ?? 0);
      yield { plain, records };
      if (fault !== null && (!isCutShort || isLast)) {
        if (dialect.delimiter !== '\t') throw fault;
        const strayLine = buffer.line;
        const stray = unquotedRecord(await buffer.takeLine(), strayLine);
        yield { plain: { text: '', line: strayLine }, records: [stray] };
      } else if (isLast) return;
      else if (text.length <= window) await buffer.grow();
      else window = records.length > 0 ? PARSED_AT_ONCE : window * 2;
    }
  } finally {
    await buffer.close();
  }
}
