import { Scanner, type Token } from '@minisql/lexer';
import type { SourceComment, Statement } from '../ast/index.js';

function findComments(source: string): SourceComment[] {
  const comments: SourceComment[] = [];
  if (!source.includes('--') && !source.includes('/*')) return comments;
  const scanner = new Scanner(source);
  /** The end of the last code on this line, commas aside. */
  let codeEnd: number | null = null;
  let previous: Token | null = null;
  for (let token = scanner.next(); token.kind !== 'end'; token = scanner.next()) {
    const { start, end } = token;
    if (source.slice(previous?.end, start).includes('\n')) codeEnd = null;
    if (token.kind === 'comment') {
      const leadsItem = previous?.symbol === ',' && !token.value.startsWith('--');
      comments.push({ span: { start, end }, text: token.value, follows: leadsItem ? null : codeEnd });
    } else if (token.symbol !== ',') codeEnd = end;
    previous = token;
  }
  return comments;
}

/** Gives each statement the comments before it, inside it and on its last line. The last one gets all that remain. */
export function attachComments(statements: readonly Statement[], source: string): readonly Statement[] {
  const comments = findComments(source);
  if (comments.length === 0) return statements;
  let taken = 0;
  return statements.map((statement, index) => {
    const following = statements.at(index + 1)?.span.start;
    const { end } = statement.span;
    let limit = source.length;
    if (following !== undefined) {
      const lineBreak = source.slice(end, following).indexOf('\n');
      limit = lineBreak < 0 ? end : end + lineBreak;
    }
    const first = taken;
    while (taken < comments.length && comments[taken].span.start < limit) taken++;
    return taken === first ? statement : { ...statement, comments: comments.slice(first, taken) };
  });
}
