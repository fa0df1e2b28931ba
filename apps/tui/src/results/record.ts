import type { Field } from '@minisql/protocol';
import type { TextRow } from '@minisql/transfer';
import { formatNumber } from '../text/quantities.js';
import type { Theme } from '../text/theme.js';
import { padEnd, printable, truncate, widest, wrap } from '../text/width.js';
import { cellText } from './grid.js';

const LONGEST_RULE = 60;

/** One row with a line for each column. Values keep their line breaks, and nothing of them is cut. */
export function drawRecord(
  fields: readonly Field[],
  row: TextRow,
  rowNumber: number,
  width: number,
  theme: Theme,
): string[] {
  const names = fields.map((field) => truncate(printable(field.name), Math.floor(width / 2)));
  const nameWidth = widest(names);
  const valueWidth = Math.max(2, width - nameWidth - 3);
  const title = `── row ${formatNumber(rowNumber)} `.padEnd(Math.min(width, LONGEST_RULE), '─');
  const lines = row.flatMap((value, index) => {
    const parts =
      value === null
        ? [theme.faint(cellText(value))]
        : value.split('\n').flatMap((part) => wrap(cellText(part), valueWidth));
    return parts.map((part, line) => {
      const name = padEnd(line === 0 ? names[index] : '', nameWidth);
      return `${theme.strong(name)} ${theme.faint('│')} ${part}`;
    });
  });
  return [theme.faint(title), ...lines];
}
