import { SqlState } from '@minisql/errors';
import { csvCell } from '../../export/csv-cell.js';
import { withLineFeeds } from '../../input/lines.js';
import { TextBuffer } from '../../input/text-buffer.js';
import { possibleNotations } from '../notations/index.js';
import { NUMBERS } from '../notations/numbers.js';
import type { ImportOptions } from '../options.js';
import { type Profile, settleProfiles } from '../profile.js';
import { excerpt, RowError } from '../row-error.js';
import { type CopyLines, countOf, type Survey } from '../survey.js';
import type { Target } from '../target.js';
import { detectLayout, type Layout, USUAL_DELIMITERS } from './layout.js';
import { PlainRows } from './plain-rows.js';
import { type CsvRecord, isBlank } from './records.js';
import { type RowBatch, readRows } from './rows.js';

/** `index` is the column's place among the file's cells. */
type Column = Readonly<{ index: number; name: string; profile: Profile }>;

function bufferOf(text: AsyncIterable<string>): TextBuffer {
  return new TextBuffer(withLineFeeds(text, ['\r']));
}

function columnsOf({ first, hasHeader }: Layout, target: Target, options: ImportOptions): Column[] {
  const notations = options.inferTypes === false ? [] : possibleNotations(options);
  const column = (index: number, name: string): Column => ({
    index,
    name,
    profile: target.profile(name, notations),
  });
  if (!hasHeader && target.fields !== null) {
    return target.fields.slice(0, first.cells.length).map(({ name }, index) => column(index, name));
  }
  const columns: Column[] = [];
  for (const [index, cell] of first.cells.entries()) {
    const heading = (hasHeader && cell) || `column_${index + 1}`;
    // A spreadsheet pads its rows with cells that have no heading, which an existing table has no place for.
    if (!cell && target.fields !== null && target.fieldFor(heading) === undefined) continue;
    const taken = columns.map(({ name }) => name);
    columns.push(column(index, target.nextColumnName(heading, taken, first.line)));
  }
  return columns;
}

class CsvSurvey implements Survey {
  private readonly layout: Layout;
  private readonly options: ImportOptions;
  private fileColumns: Column[];
  /** The places that belong to a column, and those in which a row has had a value. */
  private readonly places: Set<number>;
  private readonly filledPlaces = new Set<number>();
  /** A row must reach the last column that has a heading. */
  private readonly fewestCells: number;
  private readonly plainRows: PlainRows;
  private blankRows = 0;

  constructor(layout: Layout, target: Target, options: ImportOptions) {
    this.layout = layout;
    this.options = options;
    this.fileColumns = columnsOf(layout, target, options);
    const profiles = this.fileColumns.map(({ profile }) => profile);
    this.plainRows = new PlainRows(layout.delimiter, profiles, options.nullText, this.isQuotedEmptyNull);
    this.places = new Set(this.fileColumns.map(({ index }) => index));
    this.fewestCells = layout.first.cells.findLastIndex(Boolean) + 1;
  }

  get columns(): Survey['columns'] {
    return this.fileColumns.map(({ name, profile }) => ({ name, type: profile.type }));
  }

  get copyDelimiter(): string {
    return USUAL_DELIMITERS.has(this.layout.delimiter) ? this.layout.delimiter : ',';
  }

  get isQuotedEmptyNull(): boolean {
    return this.layout.quotesAll && this.options.inferTypes !== false && this.options.nullText === undefined;
  }

  get findings(): string[] {
    const { delimiter, title, first, hasHeader } = this.layout;
    const findings: string[] = [];
    if (first.cells.length > 1) {
      findings.push(`Cells are separated by ${USUAL_DELIMITERS.get(delimiter) ?? excerpt(delimiter)}.`);
    }
    if (title !== null) {
      const text = excerpt(title.cells.find(Boolean) ?? '');
      findings.push(
        `The header is on line ${first.line}, below the title ${text} (--skip-lines says otherwise).`,
      );
    }
    if (this.isQuotedEmptyNull) findings.push('Every cell has quotes, so "" is read as NULL.');
    if (!hasHeader) findings.push('There is no header, so the cells fill the columns in order.');
    if (this.blankRows > 0) findings.push(`Skipped ${countOf(this.blankRows, 'empty row')}.`);
    return [...findings, ...this.fileColumns.flatMap(({ profile }) => profile.findings)];
  }

  async examine(buffer: TextBuffer): Promise<void> {
    const { first, hasHeader, delimiter } = this.layout;
    const isUnnamed = ({ index }: Column): boolean => hasHeader && !first.cells[index];
    // The fast path would not tell whether a column without a heading has values.
    const needsEveryCell = this.options.inferTypes === false && this.fileColumns.some(isUnnamed);
    for await (const { records } of this.rows(buffer, !needsEveryCell)) {
      for (const record of records) this.observe(record);
    }
    this.fileColumns = this.fileColumns.filter(
      (column) => !isUnnamed(column) || this.filledPlaces.has(column.index),
    );
    // Where commas are decimal marks, they do not separate cells.
    const usual = delimiter.startsWith(',') ? NUMBERS['.'] : null;
    settleProfiles(
      this.fileColumns.map(({ profile }) => profile),
      usual,
    );
  }

  async *copyLines(text: AsyncIterable<string>): AsyncGenerator<CopyLines[]> {
    for await (const { plain, records } of this.rows(bufferOf(text), true)) {
      const respelled = records.filter((record) => !isBlank(record)).map((record) => this.respell(record));
      yield [{ text: plain.text.replaceAll('\r', ''), line: plain.line }, ...respelled];
    }
  }

  private rows(buffer: TextBuffer, allowsPlain: boolean): AsyncGenerator<RowBatch> {
    const { delimiter, dataLine, first } = this.layout;
    const fitsCopy = delimiter === this.copyDelimiter && this.fileColumns.length === first.cells.length;
    const plainRows = allowsPlain && fitsCopy ? this.plainRows : null;
    return readRows(buffer, dataLine, { delimiter, trims: this.options.inferTypes !== false }, plainRows);
  }

  private observe(record: CsvRecord): void {
    if (isBlank(record)) {
      this.blankRows++;
      return;
    }
    this.checkCells(record);
    for (const { index, profile } of this.fileColumns) {
      const cell = record.cells[index];
      if (!cell) continue;
      this.filledPlaces.add(index);
      if (cell !== this.options.nullText) profile.observe(cell, record.line);
    }
  }

  private checkCells({ cells, line }: CsvRecord): void {
    if (cells.length < this.fewestCells) {
      const message = `the row ends after ${countOf(cells.length, 'cell')} of ${this.fewestCells}`;
      const column = this.fileColumns.find(({ index }) => index >= cells.length)?.name;
      throw new RowError(SqlState.badCopyFileFormat, message, { line, column });
    }
    const extra = cells.findIndex((cell, index) => cell && !this.places.has(index));
    if (extra < 0) return;
    const message = `cell ${extra + 1}, ${excerpt(cells[extra] ?? '')}, belongs to no column`;
    throw new RowError(SqlState.badCopyFileFormat, message, {
      line,
      hint:
        'A value that holds the delimiter needs quotes. ' +
        'If the layout was misread, give --delimiter or --skip-lines.',
    });
  }

  private respell({ cells, line }: CsvRecord): CopyLines {
    const values = this.fileColumns.map(({ index, profile }) => {
      const cell = cells[index] ?? null;
      return csvCell(cell === null || cell === this.options.nullText ? null : profile.convert(cell));
    });
    return { text: `${values.join(this.copyDelimiter)}\n`, line };
  }
}

export async function surveyCsv(
  text: AsyncIterable<string>,
  target: Target,
  options: ImportOptions,
): Promise<Survey> {
  const buffer = bufferOf(text);
  try {
    const survey = new CsvSurvey(await detectLayout(buffer, target, options), target, options);
    await survey.examine(buffer);
    return survey;
  } finally {
    await buffer.close();
  }
}
