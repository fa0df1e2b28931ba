import type {
  Alias,
  Assignment,
  ColumnTarget,
  Delete,
  Expr,
  Insert,
  Merge,
  MergeAction,
  MergeClause,
  OnConflict,
  Query,
  Subscript,
  TableRef,
  Target,
  Update,
  WithClause,
  WriteStatement,
} from '../../ast/index.js';
import { parseSubscript } from '../expression/primary.js';
import { isName, parseLabel, parseName, parseQualifiedName, parseRelationName } from '../names.js';
import { atQuery, type Parser, parseExpr, parseWhere } from '../parser.js';
import { parseFromItem } from './from.js';
import { parseIndexElement } from './index-element.js';
import { parseQuery, parseQueryAfter } from './query.js';
import { parseTarget, plainValues } from './select.js';
import { parseWith } from './with.js';

function parseColumnTarget(parser: Parser): ColumnTarget {
  const { start } = parser.token;
  const name = parseName(parser);
  const path: (Subscript | string)[] = [];
  while (parser.at('[') || parser.at('.'))
    path.push(parser.accept('.') ? parseLabel(parser) : parseSubscript(parser));
  return { kind: 'columnTarget', span: parser.spanFrom(start), name, path };
}

function parseAssignment(parser: Parser): Assignment {
  const { start } = parser.token;
  const target = parser.at('(') ? parser.parenthesizedList(parseColumnTarget) : parseColumnTarget(parser);
  parser.expect('=');
  const value = parseExpr(parser);
  const span = parser.spanFrom(start);
  return Array.isArray(target)
    ? { kind: 'rowAssignment', span, targets: target, value }
    : { kind: 'assignment', span, target, value };
}

function parseAssignments(parser: Parser): Assignment[] {
  parser.expect('set');
  return parser.list(parseAssignment);
}

/** The table that is written. After INSERT it takes no ONLY, and its alias needs AS. */
function parseWrittenTable(parser: Parser, inserting = false): TableRef {
  const { start } = parser.token;
  const only = parser.at('only');
  const name = inserting ? parseQualifiedName(parser) : parseRelationName(parser);
  let alias: Alias | null = null;
  if (parser.accept('as') || (!inserting && isName(parser.token) && !parser.at('set'))) {
    const aliasStart = parser.token.start;
    alias = { kind: 'alias', name: parseName(parser), span: parser.spanFrom(aliasStart), columns: [] };
  }
  return { kind: 'table', span: parser.spanFrom(start), name, only, alias };
}

const parseReturning = (parser: Parser): Target[] =>
  parser.accept('returning') ? parser.list(parseTarget) : [];

function parseWhereOrCursor(parser: Parser): Expr | null {
  const { start } = parser.token;
  if (!parser.acceptPhrase('where current of')) return parseWhere(parser);
  const cursor = parseName(parser);
  return { kind: 'currentOf', span: parser.spanFrom(start), cursor };
}

function parseInsertHead(parser: Parser): Pick<Insert, 'columns' | 'overriding'> {
  const listed = parser.at('(') && !atQuery(parser, 1) && parser.peek().symbol !== '(';
  const columns = listed ? parser.parenthesizedList(parseColumnTarget) : [];
  const overriding = parser.accept('overriding') ? parser.expectOneOf(['system', 'user']) : null;
  if (overriding !== null) parser.expect('value');
  if (parser.at('default') && (listed || overriding !== null)) throw parser.unexpected();
  return { columns, overriding };
}

function parseOnConflict(parser: Parser): OnConflict | null {
  const { start } = parser.token;
  if (!parser.accept('on')) return null;
  parser.expect('conflict');
  const elements = parser.at('(') ? parser.parenthesizedList(parseIndexElement) : [];
  const indexWhere = elements.length > 0 ? parseWhere(parser) : null;
  const constraint = elements.length === 0 && parser.acceptPhrase('on constraint') ? parseName(parser) : null;
  parser.expect('do');
  const action = parser.expectOneOf(['nothing', 'update']);
  const assignments = action === 'update' ? parseAssignments(parser) : [];
  const where = action === 'update' ? parseWhere(parser) : null;
  return {
    kind: 'onConflict',
    span: parser.spanFrom(start),
    elements,
    indexWhere,
    constraint,
    action,
    assignments,
    where,
  };
}

/** In the short INSERT, a value in double quotes is a string. */
function parseShortValue(parser: Parser): Expr {
  const { start, end, kind } = parser.token;
  const text = parser.source.slice(start, end);
  if (kind !== 'quotedName' && text !== '""') return parseExpr(parser);
  const { value } = parser.advance();
  // The token's value was cut to the length of a name.
  return {
    kind: 'string',
    span: { start, end },
    value: text[0] === '"' ? text.slice(1, -1).replaceAll('""', '"') : value,
  };
}

/** `INSERT 1, "Alice" INTO persons` */
function parseShortInsert(parser: Parser, start: number, withClause: WithClause | null): Insert {
  const valuesStart = parser.token.start;
  const row = parser.list(parseShortValue);
  const source = plainValues(parser.spanFrom(valuesStart), [row]);
  if (!parser.accept('into')) {
    throw parser.unexpected(
      "Write INSERT INTO users VALUES (1, 'ann'), or in short INSERT 1, 'ann' INTO users.",
    );
  }
  const table = parseWrittenTable(parser, true);
  const returning = parseReturning(parser);
  const span = parser.spanFrom(start);
  return {
    kind: 'insert',
    span,
    with: withClause,
    table,
    columns: [],
    overriding: null,
    source,
    onConflict: null,
    returning,
  };
}

function parseInsert(parser: Parser, start: number, withClause: WithClause | null): Insert {
  if (!parser.accept('into')) return parseShortInsert(parser, start, withClause);
  const table = parseWrittenTable(parser, true);
  const { columns, overriding } = parseInsertHead(parser);
  const source = parser.acceptPhrase('default values') ? null : parseQuery(parser);
  const onConflict = parseOnConflict(parser);
  const returning = parseReturning(parser);
  const span = parser.spanFrom(start);
  return {
    kind: 'insert',
    span,
    with: withClause,
    table,
    columns,
    overriding,
    source,
    onConflict,
    returning,
  };
}

function parseUpdate(parser: Parser, start: number, withClause: WithClause | null): Update {
  const table = parseWrittenTable(parser);
  const assignments = parseAssignments(parser);
  const from = parser.accept('from') ? parser.list(parseFromItem) : [];
  const where = parseWhereOrCursor(parser);
  const returning = parseReturning(parser);
  return {
    kind: 'update',
    span: parser.spanFrom(start),
    with: withClause,
    table,
    assignments,
    from,
    where,
    returning,
  };
}

function parseDelete(parser: Parser, start: number, withClause: WithClause | null): Delete {
  parser.expect('from');
  const table = parseWrittenTable(parser);
  const using = parser.accept('using') ? parser.list(parseFromItem) : [];
  const where = parseWhereOrCursor(parser);
  const returning = parseReturning(parser);
  return { kind: 'delete', span: parser.spanFrom(start), with: withClause, table, using, where, returning };
}

function parseMergeAction(parser: Parser, matched: boolean): MergeAction {
  const { start } = parser.token;
  if (parser.acceptPhrase('do nothing')) return { kind: 'mergeNothing', span: parser.spanFrom(start) };
  if (matched && parser.accept('delete')) return { kind: 'mergeDelete', span: parser.spanFrom(start) };
  parser.expect(matched ? 'update' : 'insert');
  if (matched)
    return { kind: 'mergeUpdate', assignments: parseAssignments(parser), span: parser.spanFrom(start) };
  const head = parseInsertHead(parser);
  const defaults = parser.accept('default');
  parser.expect('values');
  const values = defaults ? null : parser.parenthesizedList(parseExpr);
  return { kind: 'mergeInsert', span: parser.spanFrom(start), ...head, values };
}

function parseMergeClause(parser: Parser): MergeClause {
  const { start } = parser.token;
  parser.expect('when');
  const matched = !parser.accept('not');
  parser.expect('matched');
  const condition = parser.accept('and') ? parseExpr(parser) : null;
  parser.expect('then');
  const action = parseMergeAction(parser, matched);
  return { kind: 'mergeClause', span: parser.spanFrom(start), matched, condition, action };
}

function parseMerge(parser: Parser, start: number, withClause: WithClause | null): Merge {
  parser.expect('into');
  const table = parseWrittenTable(parser);
  parser.expect('using');
  const source = parseFromItem(parser);
  parser.expect('on');
  const on = parseExpr(parser);
  const clauses = [parseMergeClause(parser)];
  while (parser.at('when')) clauses.push(parseMergeClause(parser));
  return { kind: 'merge', span: parser.spanFrom(start), with: withClause, table, source, on, clauses };
}

export function parseQueryOrWrite(parser: Parser): Query | WriteStatement {
  const { start } = parser.token;
  const withClause = parseWith(parser);
  if (parser.accept('insert')) return parseInsert(parser, start, withClause);
  if (parser.accept('update')) return parseUpdate(parser, start, withClause);
  if (parser.accept('delete')) return parseDelete(parser, start, withClause);
  if (parser.accept('merge')) return parseMerge(parser, start, withClause);
  return parseQueryAfter(parser, withClause);
}
