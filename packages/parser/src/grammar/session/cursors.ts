/** Cursors and prepared statements. Each rule starts after its statement's first word. */

import { SqlState } from '@minisql/errors';
import type { Execute, Fetch, Statement } from '../../ast/index.js';
import { atSignedNumber, isName, parseName, parseSignedInteger } from '../names.js';
import { type Parser, parseExpr } from '../parser.js';
import { parseType } from '../types.js';

export function parseDeclare(parser: Parser, start: number): Statement {
  const name = parseName(parser);
  const traits = new Set<string>();
  while (!parser.accept('cursor')) {
    traits.add(parser.expectOneOf(['binary', 'scroll', 'no scroll', 'insensitive', 'asensitive']));
  }
  if (traits.has('scroll') && traits.has('no scroll')) {
    throw parser.error('cannot specify both SCROLL and NO SCROLL', start, SqlState.invalidCursorDefinition);
  }
  const scroll = traits.has('scroll') || (traits.has('no scroll') ? false : null);
  const hold = parser.acceptOneOf(['with hold', 'without hold']) === 'with hold';
  parser.expect('for');
  const query = parser.rules.query(parser);
  return {
    kind: 'declareCursor',
    span: parser.spanFrom(start),
    name,
    binary: traits.has('binary'),
    scroll,
    hold,
    query,
  };
}

function parseFetchCount(parser: Parser): Fetch['count'] {
  if (parser.accept('all')) return 'all';
  return atSignedNumber(parser) ? parseSignedInteger(parser) : 1;
}

function parseFetchDirection(parser: Parser): Pick<Fetch, 'direction' | 'count'> {
  // A last word is the cursor's name, even if it could be a direction.
  const isLast = parser.peek().kind === 'end' || parser.peek().symbol === ';';
  const word = isLast
    ? null
    : parser.acceptOneOf(['next', 'prior', 'first', 'last', 'absolute', 'relative', 'forward', 'backward']);
  switch (word) {
    case 'next':
      return { direction: 'forward', count: 1 };
    case 'prior':
      return { direction: 'backward', count: 1 };
    case 'first':
      return { direction: 'absolute', count: 1 };
    case 'last':
      return { direction: 'absolute', count: -1 };
    case 'absolute':
    case 'relative':
      return { direction: word, count: parseSignedInteger(parser) };
    default:
      return { direction: word ?? 'forward', count: parseFetchCount(parser) };
  }
}

export function parseFetch(parser: Parser, start: number): Statement {
  const move = parser.previous.symbol === 'move';
  const direction = parseFetchDirection(parser);
  parser.acceptOneOf(['from', 'in']);
  const cursor = parseName(parser);
  return { kind: 'fetch', span: parser.spanFrom(start), move, cursor, ...direction };
}

const parseNameOrAll = (parser: Parser): string | null => (parser.accept('all') ? null : parseName(parser));

export function parseClose(parser: Parser, start: number): Statement {
  return { kind: 'closeCursor', name: parseNameOrAll(parser), span: parser.spanFrom(start) };
}

export function parsePrepare(parser: Parser, start: number): Statement {
  if (parser.peek().kind === 'string') parser.refuse('transaction', 'two-phase commit');
  const name = parseName(parser);
  const parameterTypes = parser.at('(') ? parser.parenthesizedList(parseType) : [];
  parser.expect('as');
  const statement = parser.rules.queryOrWrite(parser);
  return { kind: 'prepare', span: parser.spanFrom(start), name, parameterTypes, statement };
}

export function parseExecute(parser: Parser, start: number): Execute {
  const name = parseName(parser);
  const args = parser.at('(') ? parser.parenthesizedList(parseExpr) : [];
  return { kind: 'execute', span: parser.spanFrom(start), name, args };
}

export function parseDeallocate(parser: Parser, start: number): Statement {
  if (isName(parser.peek()) || parser.peek().symbol === 'all') parser.accept('prepare');
  return { kind: 'deallocate', name: parseNameOrAll(parser), span: parser.spanFrom(start) };
}
