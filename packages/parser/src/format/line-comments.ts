import { type Token, tokenize } from '@minisql/lexer';

const isLineComment = ({ kind, value }: Token): boolean => kind === 'comment' && value.startsWith('--');

/**
 * The printer breaks the line after each `--` comment, without knowing what comes next. This moves a comma or
 * semicolon from the next line to before the comment, and drops the break where the text had one of its own.
 */
export function tidyLineComments(sql: string): string {
  const tokens = tokenize(sql, { tolerant: true });
  let tidy = '';
  let copied = 0;
  for (const [index, token] of tokens.entries()) {
    if (!isLineComment(token) || index === 0 || index + 1 === tokens.length) continue;
    const { end } = token;
    const codeEnd = Math.max(copied, tokens[index - 1].end);
    const next = tokens[index + 1];
    const movesUp = (next.symbol === ',' || next.symbol === ';') && !isLineComment(tokens[index - 1]);
    const resume = movesUp ? (tokens.at(index + 2)?.start ?? sql.length) : next.start;
    const space = sql.slice(end, next.start) + (movesUp ? sql.slice(next.end, resume) : '');
    const indentation = space.slice(space.lastIndexOf('\n') + 1);
    // An odd space is the one that would have parted two words on a line.
    const lineBreak = `\n${indentation.slice(indentation.length % 2)}`;
    tidy += sql.slice(copied, codeEnd) + (movesUp ? next.symbol : '') + sql.slice(codeEnd, end);
    if (resume < sql.length) tidy += lineBreak;
    copied = resume;
  }
  return tidy + sql.slice(copied);
}
