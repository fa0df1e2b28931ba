import { expectSqlText, locateError, placeFinder, type SqlError, toSqlError } from '@minisql/errors';
import { nextStatement, Scanner } from '@minisql/lexer';
import type { Expr, Query, Statement, TypeName } from '../ast/index.js';
import { Parser, parseExpr } from '../grammar/parser.js';
import { RULES } from '../grammar/statement.js';
import { parseType } from '../grammar/types.js';
import { attachComments } from './comments.js';
import { diagnose } from './diagnose.js';
import { checkNoInto, readStatement, seekStatement } from './read.js';

export interface ParseResult {
  readonly statements: readonly Statement[];
  readonly errors: readonly SqlError[];
}

/** Where to go on after an error at `place`: past the next semicolon, even if a parenthesis is still open. */
function recoveryPoint(source: string, start: number, place: number): number {
  const scanner = new Scanner(source, start);
  for (let token = scanner.next(); token.kind !== 'end'; token = scanner.next()) {
    if (token.symbol === ';' && token.start >= place) return token.end;
    if (token.symbol === 'begin' && scanner.next().symbol === 'atomic') {
      return nextStatement(source, start)?.next ?? source.length;
    }
  }
  return source.length;
}

/**
 * Reads a script. Bad SQL does not make it throw: it returns each statement that it could read, and an error
 * for each other.
 */
export function parse(sql: string): ParseResult {
  expectSqlText(sql);
  const statements: Statement[] = [];
  const errors: SqlError[] = [];
  let parser = new Parser(RULES, sql);
  while (seekStatement(parser)) {
    const { start } = parser.token;
    try {
      statements.push(readStatement(parser));
    } catch (thrown) {
      const error = toSqlError(thrown);
      errors.push(error);
      const unterminated = diagnose(error, sql, start);
      if (unterminated !== null) statements.push(unterminated.statement);
      const next = unterminated?.next ?? recoveryPoint(sql, start, error.span?.start ?? start);
      parser = new Parser(RULES, sql, next);
    }
  }
  const placeOf = placeFinder(sql);
  for (const error of errors) Object.assign(error, error.span && placeOf(error.span.start));
  return { statements: attachComments(statements, sql), errors };
}

/** Reads a script without its comments, and throws its first error. */
export function parseStatements(sql: string): Statement[] {
  const parser = new Parser(RULES, sql);
  const statements: Statement[] = [];
  while (seekStatement(parser)) {
    const { start } = parser.token;
    try {
      statements.push(readStatement(parser));
    } catch (thrown) {
      const error = toSqlError(thrown);
      diagnose(error, sql, start);
      throw locateError(error, sql);
    }
  }
  return statements;
}

function parseWhole<Tree>(sql: string, rule: (parser: Parser) => Tree): Tree {
  try {
    const parser = new Parser(RULES, sql);
    const tree = rule(parser);
    if (!parser.atKind('end')) throw parser.unexpected();
    checkNoInto(parser);
    return tree;
  } catch (thrown) {
    throw locateError(toSqlError(thrown), sql);
  }
}

/** Reads text that is one expression, or throws. */
export const parseExpression = (sql: string): Expr => parseWhole(sql, parseExpr);

/** Reads text that is one query, or throws. */
export const parseQuery = (sql: string): Query => parseWhole(sql, RULES.query);

/** Reads text that is one type name, or throws. */
export const parseTypeName = (sql: string): TypeName => parseWhole(sql, parseType);
