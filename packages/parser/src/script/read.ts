import { SqlError, SqlState, toSqlError } from '@minisql/errors';
import { isCompleteStatement, nextStatement } from '@minisql/lexer';
import type { Statement } from '../ast/index.js';
import { UnsupportedSyntax } from '../grammar/cursor.js';
import type { Parser } from '../grammar/parser.js';
import { parseStatement } from '../grammar/statement.js';

/** Takes the rest of the statement that starts at `start`. Only its tokens and parentheses are checked. */
function skipStatement(parser: Parser, start: number): void {
  const end = nextStatement(parser.source, start)?.end ?? start;
  while (parser.token.start < end) {
    if (parser.atKind('invalid')) throw parser.unexpected();
    parser.advance();
  }
  if (!isCompleteStatement(`${parser.source.slice(start, end)};`)) throw parser.unexpected();
}

export function checkNoInto(parser: Parser): void {
  if (parser.into === null) return;
  throw new SqlError(SqlState.syntaxError, 'SELECT ... INTO is not allowed here', {
    span: parser.into.name.span,
  });
}

/** Reads one statement of a script, up to its semicolon. After an error the parser is of no more use. */
export function readStatement(parser: Parser): Statement {
  const { start } = parser.token;
  let statement: Statement;
  try {
    statement = parseStatement(parser);
  } catch (error) {
    if (!(error instanceof UnsupportedSyntax)) throw toSqlError(error);
    skipStatement(parser, start);
    parser.reset();
    const span = parser.spanFrom(start);
    statement = {
      kind: 'unsupported',
      span,
      feature: error.feature,
      text: parser.source.slice(start, span.end),
    };
  }
  if (!parser.atStatementEnd()) throw parser.unexpected();
  checkNoInto(parser);
  return statement;
}

/** Passes empty statements, and tells whether another follows. */
export function seekStatement(parser: Parser): boolean {
  while (parser.at(';')) parser.advance();
  return !parser.atKind('end');
}
