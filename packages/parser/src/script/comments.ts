import { Scanner } from '@minisql/lexer';
import type { SourceComment, Statement } from '../ast/index.js';

function findComments(source: string): SourceComment[] {
  const comments: SourceComment[] = [];
  if (!source.includes('--') && !source.includes('/*')) return comments;
  const scanner = new Scanner(source);
  for (let token = scanner.next(); token.kind !== 'end'; token = scanner.next()) {
    if (token.kind === 'comment')
      comments.push({ span: { start: token.start, end: token.end }, text: token.value });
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
