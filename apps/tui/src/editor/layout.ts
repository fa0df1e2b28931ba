/** Breaks a draft into the rows of the screen. */
import { isCommand } from '../shell/statements.js';
import { findHighlights, type Highlight, paintRange, visibleSql } from '../text/highlight.js';
import type { Theme } from '../text/theme.js';
import { widthOf, wrap } from '../text/width.js';
import type { Draft } from './draft.js';

export type PromptLabel = Readonly<{ text: string; painted: string }>;

export interface DraftLayout {
  readonly rowCount: number;
  readonly cursorRow: number;
  /** The screen column of an offset in the text. */
  columnOf(offset: number): number;
  /** The painted rows from `first` up to `end`, each behind the prompt or its continuation. */
  draw(first: number, end: number): string[];
}

type Row = Readonly<{ start: number; end: number; startsLine: boolean }>;

function breakRows(text: string, width: number): Row[] {
  let end = -1;
  return text.split('\n').flatMap((line) => {
    end++;
    return wrap(line, width, (part) => widthOf(visibleSql(part))).map((part, index) => {
      end += part.length;
      return { start: end - part.length, end, startsLine: index === 0 };
    });
  });
}

function highlightsOf(text: string): Highlight[] {
  return isCommand(text)
    ? [{ start: 0, end: text.search(/(?<=\S)\s|$/), role: 'accent' }]
    : findHighlights(text);
}

export function layOutDraft(
  { text, cursor }: Draft,
  label: PromptLabel,
  width: number,
  theme: Theme,
): DraftLayout {
  const margin = label.text.length;
  // The last column is kept for the cursor.
  const rows = breakRows(text, Math.max(2, width - margin - 1));
  const highlights = highlightsOf(text);
  const rowOf = (offset: number): number => rows.findLastIndex((row) => row.start <= offset);
  function lead(row: Row): string {
    if (row.start === 0) return label.painted;
    return row.startsLine ? theme.faint('.. > '.padStart(margin)) : ' '.repeat(margin);
  }
  return {
    rowCount: rows.length,
    cursorRow: rowOf(cursor),
    columnOf: (offset) => margin + widthOf(visibleSql(text.slice(rows[rowOf(offset)].start, offset))),
    draw: (first, end) =>
      rows.slice(first, end).map((row) => lead(row) + paintRange(text, row, highlights, theme)),
  };
}
