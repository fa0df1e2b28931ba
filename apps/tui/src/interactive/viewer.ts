/** Scrolls through a result that is longer than the screen, while its rows still arrive. */
import type { Field } from '@minisql/protocol';
import type { Key } from '../editor/key.js';
import { drawRecord } from '../results/record.js';
import { measureColumns, type TableColumn, TablePainter, tableWidth } from '../results/table.js';
import { formatNumber } from '../text/quantities.js';
import type { Theme } from '../text/theme.js';
import { truncate } from '../text/width.js';
import type { RowLoader } from './row-loader.js';
import type { Size, View } from './view.js';

const ACTIONS = {
  down: ['down', 'j', 'enter', 'ctrl-n'],
  up: ['up', 'k', 'ctrl-p'],
  pageDown: ['pagedown', ' ', 'f', 'ctrl-f'],
  pageUp: ['pageup', 'b', 'ctrl-b'],
  first: ['home', 'g'],
  last: ['end', 'G'],
  left: ['left', 'h'],
  right: ['right', 'l'],
  switchLayout: ['x'],
  close: ['q', 'escape', 'ctrl-c', 'ctrl-d'],
} as const satisfies Record<string, readonly string[]>;

type Action = keyof typeof ACTIONS;

/** The header's three lines and the bottom border. */
const TABLE_FRAME = 4;
/** The status line, and the line on which Ink leaves the cursor. */
const SCREEN_FRAME = 2;
const WIDEST_CELL = 60;
const NARROWEST_CUT_CELL = 8;

function actionOf(key: Key): Action | undefined {
  const name = key.name === 'text' ? key.text : key.name;
  return (Object.keys(ACTIONS) as Action[]).find((action) => ACTIONS[action].some((bound) => bound === name));
}

export class Viewer {
  private topRow = 0;
  /** How many lines of the top record are scrolled away. */
  private topLine = 0;
  private firstColumn = 0;
  /** Widths only grow, so that the table keeps still while it scrolls. */
  private readonly widths: number[];

  constructor(
    private readonly fields: readonly Field[],
    private readonly loader: RowLoader,
    private showsRecords: boolean,
    private readonly theme: Theme,
  ) {
    this.widths = fields.map(() => 0);
  }

  /** False for a key that closes the viewer. */
  press(key: Key, size: Size): boolean {
    const action = actionOf(key);
    const page = this.pageLength(size);
    if (action === 'down' || action === 'up') this.scroll(action === 'down' ? 1 : -1, size);
    else if (action === 'pageDown' || action === 'pageUp')
      this.scroll(action === 'pageDown' ? page : -page, size);
    else if (action === 'first') this.jump(0, size);
    else if (action === 'last') this.jump(this.loader.rows.length - 1, size);
    else if (action === 'left') this.firstColumn = Math.max(0, this.firstColumn - 1);
    else if (action === 'right' && this.hidesColumns(size)) this.firstColumn++;
    else if (action === 'switchLayout') {
      this.showsRecords = !this.showsRecords;
      this.jump(this.topRow, size);
    }
    this.loader.reach(this.topRow);
    return action !== 'close';
  }

  view(size: Size): View {
    const hint = `↑↓ scroll · x ${this.showsRecords ? 'table' : 'records'} · q close`;
    const status = truncate(` ${this.position(size)} · ${hint} `, size.width - 1);
    return {
      kind: 'viewer',
      lines: this.page(size),
      status: this.theme.selected(status),
      height: size.height - 1,
    };
  }

  page(size: Size): string[] {
    const length = this.pageLength(size);
    if (!this.showsRecords) {
      const painter = new TablePainter(this.visibleColumns(size), this.theme, (text, width) => [
        truncate(text, width),
      ]);
      const rows = this.loader.rows.slice(this.topRow, this.topRow + length);
      return [...painter.header(), ...rows.flatMap((row) => painter.row(row)), painter.footer()];
    }
    let lines = this.recordLines(this.topRow, size).slice(this.topLine);
    for (let row = this.topRow + 1; lines.length < length && row < this.loader.rows.length; row++) {
      lines = lines.concat(this.recordLines(row, size));
    }
    return lines.slice(0, length);
  }

  private position(size: Size): string {
    const { rows, state } = this.loader;
    const total = formatNumber(rows.length) + (state === 'complete' ? '' : '+');
    const first = formatNumber(this.topRow + 1);
    if (this.showsRecords) return `row ${first} of ${total}`;
    const range = `rows ${first}–${formatNumber(Math.min(rows.length, this.topRow + this.pageLength(size)))} of ${total}`;
    if (this.firstColumn === 0 && !this.hidesColumns(size)) return range;
    const lastColumn = this.firstColumn + this.visibleColumns(size).length;
    return `${range} · ←→ ${this.firstColumn + 1}–${lastColumn} of ${this.fields.length}`;
  }

  private pageLength({ height }: Size): number {
    return Math.max(1, height - SCREEN_FRAME - (this.showsRecords ? 0 : TABLE_FRAME));
  }

  private recordLines(row: number, { width }: Size): string[] {
    return drawRecord(this.fields, this.loader.rows[row], row + 1, width, this.theme);
  }

  private jump(row: number, size: Size): void {
    this.topRow = row;
    this.topLine = 0;
    this.scroll(0, size);
  }

  private scroll(lines: number, size: Size): void {
    const rowCount = this.loader.rows.length;
    if (!this.showsRecords) {
      this.topRow = Math.max(0, Math.min(this.topRow + lines, rowCount - this.pageLength(size)));
      return;
    }
    const heightOfTop = (): number => this.recordLines(this.topRow, size).length;
    this.topLine += lines;
    while (this.topLine < 0 && this.topRow > 0) {
      this.topRow--;
      this.topLine += heightOfTop();
    }
    while (this.topRow < rowCount - 1 && this.topLine >= heightOfTop()) {
      this.topLine -= heightOfTop();
      this.topRow++;
    }
    if (this.topRow === rowCount - 1)
      this.topLine = Math.min(this.topLine, heightOfTop() - this.pageLength(size));
    this.topLine = Math.max(0, this.topLine);
  }

  /** The columns from the first one shown. Long values are cut only if the table would not fit. */
  private remainingColumns(size: Size): TableColumn[] {
    const rows = this.loader.rows.slice(this.topRow, this.topRow + this.pageLength(size));
    const columns = measureColumns({ fields: this.fields, rows }).map((column) => {
      this.widths[column.index] = Math.max(this.widths[column.index], column.width);
      return { ...column, width: this.widths[column.index] };
    });
    const limit =
      tableWidth(columns) <= size.width ? size.width : Math.max(2, Math.min(WIDEST_CELL, size.width - 4));
    return columns
      .slice(this.firstColumn)
      .map((column) => ({ ...column, width: Math.min(column.width, limit) }));
  }

  private hidesColumns(size: Size): boolean {
    return this.firstColumn < this.fields.length - 1 && tableWidth(this.remainingColumns(size)) > size.width;
  }

  private visibleColumns(size: Size): TableColumn[] {
    const visible: TableColumn[] = [];
    for (const column of this.remainingColumns(size)) {
      const room = size.width - tableWidth([...visible, { ...column, width: 0 }]);
      if (visible.length > 0 && room < Math.min(column.width, NARROWEST_CUT_CELL)) break;
      visible.push({ ...column, width: Math.max(1, Math.min(column.width, room)) });
    }
    return visible;
  }
}
