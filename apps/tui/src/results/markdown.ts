import { padEnd, padStart, widest } from '../text/width.js';
import { cellText, type Grid, holdsNumbers } from './grid.js';

const SHORTEST_RULE = 3;

function escapeCell(value: string | null): string {
  return cellText(value).replace(/[\\|*`<[]|(?<!\w)_|_(?!\w)/g, '\\$&');
}

export function drawMarkdown({ fields, rows }: Grid): string[] {
  const cells = [fields.map((field) => field.name), ...rows].map((row) => row.map(escapeCell));
  const widths = fields.map((_, index) => Math.max(SHORTEST_RULE, widest(cells.map((row) => row[index]))));
  const rule = fields.map((field, index) => (holdsNumbers(field) ? ':' : '-').padStart(widths[index], '-'));
  return cells.toSpliced(1, 0, rule).map((row) => {
    const padded = row.map((text, index) =>
      (holdsNumbers(fields[index]) ? padStart : padEnd)(text, widths[index]),
    );
    return `| ${padded.join(' | ')} |`;
  });
}
