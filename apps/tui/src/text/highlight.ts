/** Colours for SQL, from the lexer that the database itself uses. */
import { Scanner, type Token } from '@minisql/lexer';
import type { Role, Theme } from './theme.js';
import { printable } from './width.js';

export type Highlight = Readonly<{ start: number; end: number; role: Role }>;

/** Unreserved keywords that are far more often syntax than names, unlike `name`, `value` or `year`. */
const USUALLY_SYNTAX: ReadonlySet<string> = new Set(
  `add alter begin by call cascade commit conflict copy delete drop explain filter function if index insert key
  materialized merge nothing nulls over partition recursive rename replace returns rollback savepoint sequence set
  show text trigger truncate update view`.split(/\s+/),
);

function roleOf(token: Token): Role | null {
  switch (token.kind) {
    case 'word':
      if (token.category === null) return null;
      return token.category !== 'unreserved' || USUALLY_SYNTAX.has(token.value) ? 'keyword' : null;
    case 'string':
    case 'bitString':
      return 'string';
    case 'number':
    case 'parameter':
      return 'number';
    case 'comment':
      return 'faint';
    case 'invalid':
      // What is still being typed is not wrong yet.
      if (token.value.startsWith('/*')) return 'faint';
      return token.problem?.message.startsWith('unterminated') ? 'string' : 'error';
    default:
      return null;
  }
}

export function findHighlights(sql: string): Highlight[] {
  const highlights: Highlight[] = [];
  const scanner = new Scanner(sql);
  for (let token = scanner.next(); token.kind !== 'end'; token = scanner.next()) {
    const role = roleOf(token);
    if (role !== null) highlights.push({ start: token.start, end: token.end, role });
  }
  return highlights;
}

/** SQL as it is shown: a tab is two spaces, and other control characters are spelled out. */
export function visibleSql(text: string): string {
  return printable(text.replaceAll('\t', '  '));
}

/** Paints the part of `text` from `start` to `end`, which holds no line break. */
export function paintRange(
  text: string,
  { start, end }: Readonly<{ start: number; end: number }>,
  highlights: readonly Highlight[],
  theme: Theme,
): string {
  let painted = '';
  let offset = start;
  for (const highlight of highlights) {
    if (highlight.end <= start) continue;
    if (highlight.start >= end) break;
    const from = Math.max(offset, highlight.start);
    const to = Math.min(end, highlight.end);
    painted += visibleSql(text.slice(offset, from)) + theme[highlight.role](visibleSql(text.slice(from, to)));
    offset = to;
  }
  return painted + visibleSql(text.slice(offset, end));
}

export function highlightLines(sql: string, theme: Theme): string[] {
  const highlights = findHighlights(sql);
  let start = 0;
  return sql.split('\n').map((line) => {
    const range = { start, end: start + line.length };
    start = range.end + 1;
    return paintRange(sql, range, highlights, theme);
  });
}
