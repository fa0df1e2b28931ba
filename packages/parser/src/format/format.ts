/** Invariant: what is printed parses to the same tree. Views and defaults are stored as this text. */
import { SqlError, SqlState } from '@minisql/errors';
import type { Expr, Node, Query, Statement, TypeName } from '../ast/index.js';
import { COMMON_FORMATS } from './common.js';
import { EXPRESSION_FORMATS } from './expression.js';
import { tidyLineComments } from './line-comments.js';
import { OBJECT_FORMATS } from './object.js';
import { type Formats, Printer } from './printer.js';
import { QUERY_FORMATS, WRITE_FORMATS } from './query.js';
import { SESSION_FORMATS } from './session.js';
import { ACTION_FORMATS, TABLE_FORMATS } from './table.js';

const FORMATS: Formats<Node> = {
  ...COMMON_FORMATS,
  ...EXPRESSION_FORMATS,
  ...QUERY_FORMATS,
  ...WRITE_FORMATS,
  ...TABLE_FORMATS,
  ...ACTION_FORMATS,
  ...OBJECT_FORMATS,
  ...SESSION_FORMATS,
  unsupported: ({ text, span }, printer) => {
    // The text has its comments in it already.
    printer.takeComments(span.end);
    return text;
  },
};

function formatStatement(statement: Statement): string {
  const printer = new Printer(FORMATS, statement);
  const leading = printer.takeComments(statement.span.start);
  const printed = `${printer.node(statement)};`;
  const text = statement.comments && statement.kind !== 'unsupported' ? tidyLineComments(printed) : printed;
  const trailing = printer.takeComments(Number.POSITIVE_INFINITY);
  const isOnLastLine = text.endsWith(';') && statement.comments?.at(-trailing.length)?.follows !== null;
  const lastLine = [text, ...(isOnLastLine ? trailing.splice(0, 1) : [])].join(' ');
  return [...leading, lastLine, ...trailing].join('\n');
}

/** Prints statements as readable SQL with their comments, and a blank line between them. */
export function format(statements: Statement | readonly Statement[]): string {
  const list = [statements].flat();
  if (!list.every((statement) => Object.hasOwn(FORMATS, statement?.kind))) {
    const hint = 'Pass it parse(sql).statements.';
    throw new SqlError(SqlState.invalidParameterValue, 'format takes statements', { hint });
  }
  return list.map(formatStatement).join('\n\n');
}

export function formatExpression(expression: Expr): string {
  return new Printer(FORMATS).node(expression);
}

export function formatQuery(query: Query): string {
  return new Printer(FORMATS).node(query);
}

export function formatTypeName(type: TypeName): string {
  return new Printer(FORMATS).node(type);
}
