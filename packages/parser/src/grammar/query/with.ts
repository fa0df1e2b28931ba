import type { CommonTable, CycleClause, Expr, SearchClause, WithClause } from '../../ast/index.js';
import { parsePrimary } from '../expression/primary.js';
import { parseName, parseOptionalNameList } from '../names.js';
import { Levels, type Parser } from '../parser.js';

function parseSearch(parser: Parser): SearchClause | null {
  const { start } = parser.token;
  if (!parser.accept('search')) return null;
  const order = parser.expectOneOf(['depth', 'breadth']);
  parser.expect('first', 'by');
  const columns = parser.list(parseName);
  parser.expect('set');
  const sequenceColumn = parseName(parser);
  return { kind: 'search', span: parser.spanFrom(start), order, columns, sequenceColumn };
}

function parseCycle(parser: Parser): CycleClause | null {
  const { start } = parser.token;
  if (!parser.accept('cycle')) return null;
  const columns = parser.list(parseName);
  parser.expect('set');
  const markColumn = parseName(parser);
  let markValue: Expr | null = null;
  let markDefault: Expr | null = null;
  if (parser.accept('to')) {
    markValue = parsePrimary(parser);
    parser.expect('default');
    markDefault = parsePrimary(parser);
  }
  parser.expect('using');
  const pathColumn = parseName(parser);
  return {
    kind: 'cycle',
    span: parser.spanFrom(start),
    columns,
    markColumn,
    markValue,
    markDefault,
    pathColumn,
  };
}

function parseCommonTable(parser: Parser): CommonTable {
  const { start } = parser.token;
  const name = parseName(parser);
  const columns = parseOptionalNameList(parser);
  parser.expect('as');
  const choice = parser.acceptOneOf(['materialized', 'not materialized']);
  const materialized = choice === null ? null : choice === 'materialized';
  const query = parser.parenthesized(parser.rules.queryOrWrite);
  const search = parseSearch(parser);
  const cycle = parseCycle(parser);
  return {
    kind: 'commonTable',
    span: parser.spanFrom(start),
    name,
    columns,
    materialized,
    query,
    search,
    cycle,
  };
}

export function parseWith(parser: Parser): WithClause | null {
  const { start } = parser.token;
  if (!parser.accept('with')) return null;
  const outer = parser.enter(Levels.query);
  const namesTable = parser.peek().symbol === 'as' || parser.peek().symbol === '(';
  const recursive = !namesTable && parser.accept('recursive');
  const tables = parser.list(parseCommonTable);
  parser.leave(Levels.query, outer);
  return { kind: 'with', span: parser.spanFrom(start), recursive, tables };
}
