/** Finds a delimited file's delimiter, title and header from its first lines. */
import { SqlError, SqlState } from '@minisql/errors';
import type { TextBuffer } from '../../input/text-buffer.js';
import { possibleNotations } from '../notations/index.js';
import type { ImportOptions } from '../options.js';
import { excerpt, RowError } from '../row-error.js';
import type { Target } from '../target.js';
import { type CsvRecord, isBlank, parseRecords } from './records.js';

export interface Layout {
  readonly delimiter: string;
  /** The header, or the first row if there is none. */
  readonly first: CsvRecord;
  readonly hasHeader: boolean;
  /** The first of the lines above `first` that were taken for a title. */
  readonly title: CsvRecord | null;
  /** Whether every cell of the first lines has quotes, so that they cannot tell the empty string from a null. */
  readonly quotesAll: boolean;
  /** The line on which the rows start. */
  readonly dataLine: number;
}

/** With their names. On a tie the earlier wins, since it is the less likely to stand inside a value. */
export const USUAL_DELIMITERS = new Map([
  ['\t', 'tabs'],
  [';', 'semicolons'],
  [',', 'commas'],
  ['|', 'vertical bars'],
]);

const SAMPLE_LENGTH = 32 * 1024;
const SAMPLE_RECORDS = 200;
const MOST_TITLE_RECORDS = 20;
/** Excel reads this first line as the name of the delimiter. */
const DELIMITER_LINE = /^"?sep=([^"\r\n])"?[^\w\n]*\n/i;
const YEAR = /^(?:19|20)\d\d$/;

interface Sample {
  readonly delimiter: string;
  readonly records: readonly CsvRecord[];
  readonly fault: RowError | null;
  /** The most frequent number of cells, and how many records have it. */
  readonly width: number;
  readonly votes: number;
}

function sample(text: string, line: number, delimiter: string): Sample {
  const parsed = parseRecords(text, line, { delimiter, trims: true });
  const records = parsed.records.filter((record) => !isBlank(record)).slice(0, SAMPLE_RECORDS);
  const counts = new Map<number, number>();
  for (const { cells } of records) {
    if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  const [width, votes] = [...counts].sort((a, b) => b[1] - a[1]).at(0) ?? [1, 0];
  return { delimiter, records, fault: parsed.fault, width, votes };
}

function filledCells({ cells }: CsvRecord): string[] {
  return cells.filter((cell): cell is string => Boolean(cell));
}

/** A cell that is a number, a date or the like. Years are left out, since they often head columns. */
function valueIn(record: CsvRecord): string | undefined {
  const notations = possibleNotations({}).filter(({ family }) => family !== 'boolean');
  const isValue = (cell: string): boolean => notations.some((notation) => notation.read(cell) !== null);
  return filledCells(record).find((cell) => !YEAR.test(cell) && isValue(cell));
}

/** How many records stand above the header: they are thin or set apart, and what follows has only names. */
function titleLength({ records, width }: Sample): number {
  const fullest = Math.max(...records.map((record) => filledCells(record).length));
  const isTitle = (record: CsvRecord, index: number): boolean => {
    const filled = filledCells(record).length;
    if (record.cells.length === width) return filled === 1 ? fullest > 1 : filled * 2 < fullest;
    const isSetApart =
      records[index + 1]?.line > record.line + 1 || record.cells[0]?.startsWith('#') === true;
    return filled === 1 || filled * 2 <= width || isSetApart;
  };
  const length = records.findIndex((record, index) => !isTitle(record, index));
  const header = length > 0 && length <= MOST_TITLE_RECORDS && width > 1 ? records[length] : null;
  return header !== null && valueIn(header) === undefined ? length : 0;
}

function bestSample(text: string, line: number, usual: string): Sample {
  const samples = [...USUAL_DELIMITERS.keys()].map((delimiter) => {
    // In `a, "b, c"` the quotes count only if the space is part of the delimiter.
    const tight = sample(text, line, delimiter);
    const spaced = text.includes(`${delimiter} "`) ? sample(text, line, `${delimiter} `) : tight;
    return spaced.votes >= tight.votes && spaced.width <= tight.width ? spaced : tight;
  });
  const plausible = samples.filter((candidate) => {
    const first = candidate.records.at(titleLength(candidate));
    const isMajority = candidate.votes * 2 >= candidate.records.length;
    return first !== undefined && first.cells.length > 1 && (isMajority || first === candidate.records[0]);
  });
  const best = plausible.sort((a, b) => b.votes - a.votes).at(0);
  if (best !== undefined) return best;
  // There is one column, and a comma in it is part of a value.
  const hasUsual = samples.some(({ delimiter, votes }) => delimiter.startsWith(usual) && votes > 0);
  return sample(text, line, hasUsual && !text.includes(';') ? ';' : usual);
}

function isHeader(first: CsvRecord, target: Target): boolean {
  if (filledCells(first).some((cell) => target.fieldFor(cell) !== undefined)) return true;
  const value = valueIn(first);
  if (value === undefined) return true;
  if (target.fields !== null) return false;
  const message = `${excerpt(value)} looks like a value, so this line may not be a header`;
  throw new RowError(SqlState.badCopyFileFormat, message, {
    line: first.line,
    hint: 'Give --header if it names the columns, --no-header if it is a row, or --skip-lines if it is a title.',
  });
}

export async function detectLayout(
  buffer: TextBuffer,
  target: Target,
  options: ImportOptions,
): Promise<Layout> {
  for (let count = options.skipLines ?? 0; count > 0 && (await buffer.takeLine()) !== ''; count--);
  for (let length = SAMPLE_LENGTH; ; length *= 2) {
    while (!buffer.ended && buffer.text.length < length) await buffer.grow();
    const declared = DELIMITER_LINE.exec(buffer.text)?.[1];
    if (declared !== undefined) await buffer.takeLine();
    const isWhole = buffer.ended && buffer.text.length <= length;
    const text = isWhole ? buffer.text : buffer.text.slice(0, buffer.text.lastIndexOf('\n', length) + 1);
    const given = options.delimiter?.replace(/^(?:tab|\\t)$/, '\t') ?? declared;
    const found =
      given === undefined
        ? bestSample(text, buffer.line, options.format === 'tsv' ? '\t' : ',')
        : sample(text, buffer.line, given);
    if (found.records.length < 2 && !isWhole) continue;
    if (found.records.length === 0) {
      throw found.fault ?? new SqlError(SqlState.badCopyFileFormat, 'the file to import is empty');
    }
    const skipped = options.skipLines === undefined && options.header !== false ? titleLength(found) : 0;
    const first = found.records[skipped];
    const hasHeader = options.header ?? isHeader(first, target);
    if (hasHeader) buffer.take(first.end);
    return {
      delimiter: found.delimiter,
      first,
      hasHeader,
      title: skipped > 0 ? found.records[0] : null,
      quotesAll:
        first.cells.length > 1 && found.records.slice(skipped).every(({ isAllQuoted }) => isAllQuoted),
      dataLine: buffer.line,
    };
  }
}
