import type { Field } from '@minisql/protocol';
import type { TextRow } from '@minisql/transfer';
import type { Theme } from '../text/theme.js';
import { padEnd, padStart, printable, widthOf, wrap } from '../text/width.js';
import { cellText, type Grid, holdsNumbers } from './grid.js';

export type TableColumn = Readonly<{
  /** The place of the column's value in a row. */
  index: number;
  field: Field;
  width: number;
}>;

/** Turns a cell's text into lines of at most `width` columns. */
export type CellFit = (text: string, width: number) => string[];

/** Below this, wrapped text is harder to read than a record view. */
const NARROWEST_WRAPPED = 14;
/** A border, and a space on each side of the text. */
const CELL_MARGIN = 3;

/** Each column as wide as its widest value. */
export function measureColumns({ fields, rows }: Grid): TableColumn[] {
  return fields.map((field, index) => {
    let width = Math.max(1, widthOf(printable(field.name)));
    for (const row of rows) width = Math.max(width, widthOf(cellText(row[index])));
    return { index, field, width };
  });
}

export function tableWidth(columns: readonly TableColumn[]): number {
  return columns.reduce((total, column) => total + column.width + CELL_MARGIN, 1);
}

/** Narrows the widest text columns until the table fits. Null if it cannot: numbers are never wrapped. */
export function fitColumns(columns: readonly TableColumn[], width: number): readonly TableColumn[] | null {
  if (tableWidth(columns) <= width) return columns;
  for (let limit = width; limit >= NARROWEST_WRAPPED; limit--) {
    const narrowed = columns.map((column) =>
      holdsNumbers(column.field) ? column : { ...column, width: Math.min(column.width, limit) },
    );
    if (tableWidth(narrowed) <= width) return narrowed;
  }
  return null;
}

/** Draws the parts of a table whose column widths are settled. */
export class TablePainter {
  constructor(
    private readonly columns: readonly TableColumn[],
    private readonly theme: Theme,
    private readonly fit: CellFit = wrap,
  ) {}

  header(): string[] {
    const names = this.lines(
      (column) => printable(column.field.name),
      (text) => this.theme.strong(text),
    );
    return [this.rule('┌', '┬', '┐'), ...names, this.rule('├', '┼', '┤')];
  }

  row(row: TextRow): string[] {
    return this.lines(
      (column) => cellText(row[column.index]),
      (text, column) => (row[column.index] === null ? this.theme.faint(text) : text),
    );
  }

  footer(): string {
    return this.rule('└', '┴', '┘');
  }

  private rule(left: string, between: string, right: string): string {
    return this.theme.faint(
      left + this.columns.map(({ width }) => '─'.repeat(width + 2)).join(between) + right,
    );
  }

  private lines(
    textOf: (column: TableColumn) => string,
    paint: (text: string, column: TableColumn) => string,
  ): string[] {
    const cells = this.columns.map((column) => this.fit(textOf(column), column.width));
    const border = this.theme.faint('│');
    return Array.from({ length: Math.max(...cells.map((cell) => cell.length)) }, (_, line) => {
      const padded = this.columns.map((column, place) => {
        const pad = holdsNumbers(column.field) ? padStart : padEnd;
        return paint(pad(cells[place][line] ?? '', column.width), column);
      });
      return `${border} ${padded.join(` ${border} `)} ${border}`;
    });
  }
}

export function* drawTable(grid: Grid, columns: readonly TableColumn[], theme: Theme): Generator<string> {
  const painter = new TablePainter(columns, theme);
  yield* painter.header();
  for (const row of grid.rows) yield* painter.row(row);
  yield painter.footer();
}
