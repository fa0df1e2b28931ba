import { SqlError, SqlState } from '@minisql/errors';
import type { Theme } from '../text/theme.js';
import { padEnd, padStart, printable, truncate, widest } from '../text/width.js';
import { cellText, type Grid, holdsNumbers } from './grid.js';

const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
const LONGEST_BAR = 80;

function bar(cells: number): string {
  const eighths = Math.round(cells * 8);
  return '█'.repeat(Math.floor(eighths / 8)) + EIGHTHS[eighths % 8];
}

function valueColumn({ fields }: Grid, name: string | undefined): number {
  const index = fields.findLastIndex(
    (field) => holdsNumbers(field) && (name === undefined || field.name === name),
  );
  if (index >= 0) return index;
  const wanted = name === undefined ? 'column of numbers' : `column of numbers named "${name}"`;
  throw new SqlError(SqlState.undefinedColumn, `the last result has no ${wanted}`, {
    hint: 'Chart a query such as SELECT category, count(*) FROM products GROUP BY 1.',
  });
}

/** A bar for each row, labelled by the first other column. Negative values grow to the left. */
export function drawChart(grid: Grid, columnName: string | undefined, width: number, theme: Theme): string[] {
  const valueIndex = valueColumn(grid, columnName);
  const labelIndex = grid.fields.findIndex((_, index) => index !== valueIndex);
  const labels = grid.rows.map((row, index) =>
    truncate(labelIndex < 0 ? String(index + 1) : cellText(row[labelIndex]), Math.floor(width / 3)),
  );
  const texts = grid.rows.map((row) => cellText(row[valueIndex]));
  const values = texts.map(Number).map((value) => (Number.isFinite(value) ? value : 0));
  const [labelWidth, textWidth] = [widest(labels), widest(texts)];
  const lowest = Math.min(0, ...values);
  const room = Math.max(1, Math.min(LONGEST_BAR, width - labelWidth - textWidth - 5));
  const scale = room / (Math.max(0, ...values) - lowest || 1);
  const leftWidth = Math.round(-lowest * scale);
  const lines = values.map((value, index) => {
    const left = '█'.repeat(Math.round(Math.max(0, -value) * scale)).padStart(leftWidth);
    const bars = theme.warning(left) + theme.faint('│') + theme.accent(bar(Math.max(0, value) * scale));
    return `${padEnd(labels[index], labelWidth)}  ${padStart(texts[index], textWidth)} ${bars}`;
  });
  const names = [valueIndex, labelIndex].flatMap((index) => grid.fields[index]?.name ?? []);
  return [theme.strong(printable(names.join(' by '))), ...lines];
}
