import { SqlState } from '@minisql/errors';
import { readScroll } from './blocks.js';
import { readQuerySource } from './queries.js';
import { type Reader, spellingOf } from './reader.js';
import { readTargets, readVariable } from './targets.js';
import type { BoundCursor, Clause, CursorSource, EmbeddedSql } from './tree.js';

/** The arguments of a bound cursor, by position or as `name := value`. */
export function readCursorArguments(reader: Reader, name: string, cursor: BoundCursor): CursorSource {
  const { parameters } = cursor;
  const args: EmbeddedSql[] = [];
  if (reader.at('(') !== parameters.length > 0) {
    throw reader.error(`cursor "${name}" has ${parameters.length > 0 ? '' : 'no '}arguments`);
  }
  for (const index of parameters.keys()) {
    if (!reader.accept(index === 0 ? '(' : ','))
      throw reader.error(`not enough arguments for cursor "${name}"`);
    const given = spellingOf(reader.peek(1)) === ':=' ? reader.nameAt(0) : null;
    const position = given === null ? index : parameters.findIndex((each) => each.name === given);
    if (position < 0) throw reader.error(`cursor "${name}" has no argument named "${given}"`);
    if (args[position]) {
      throw reader.error(
        `value for parameter "${parameters[position].name}" of cursor "${name}" specified more than once`,
      );
    }
    if (given !== null) reader.skip(2);
    args[position] = reader.expressionUntil(')', ',');
  }
  if (parameters.length > 0 && !reader.accept(')'))
    throw reader.error(`too many arguments for cursor "${name}"`);
  return { kind: 'cursor', cursor, args };
}

export function readOpen(reader: Reader): Clause<'open'> {
  const cursor = readVariable(reader);
  if (cursor.cursor) {
    const source = readCursorArguments(reader, cursor.name, cursor.cursor);
    return { kind: 'open', cursor, source, scroll: cursor.cursor.scroll };
  }
  const scroll = readScroll(reader);
  reader.expect('for');
  return { kind: 'open', cursor, scroll, source: readQuerySource(reader, ';') };
}

type Movement = Pick<Clause<'fetch'>, 'direction' | 'count'>;

function readMovement(reader: Reader): Movement {
  if (reader.accept('prior')) return { direction: 'backward', count: 1 };
  if (reader.accept('first')) return { direction: 'absolute', count: 1 };
  if (reader.accept('last')) return { direction: 'absolute', count: -1 };
  const isCursorNext =
    reader.nameAt(0) !== null && ['into', ';', '.'].includes(spellingOf(reader.peek(1)) ?? '');
  if (isCursorNext || reader.accept('next')) return { direction: 'forward', count: 1 };
  const direction = reader.acceptOneOf(['absolute', 'relative', 'forward', 'backward']) ?? 'forward';
  if (direction === 'forward' || direction === 'backward') {
    if (reader.accept('all')) return { direction, count: 'all' };
    if (reader.at('from', 'in')) return { direction, count: 1 };
  }
  return { direction, count: reader.expressionUntil('from', 'in') };
}

export function readMove(reader: Reader): Clause<'fetch'> {
  const movement = readMovement(reader);
  reader.accept('from', 'in');
  return { kind: 'fetch', ...movement, cursor: readVariable(reader), targets: null };
}

export function readFetch(reader: Reader): Clause<'fetch'> {
  const move = readMove(reader);
  if (typeof move.count !== 'number' && (move.direction === 'forward' || move.direction === 'backward')) {
    throw reader.error('FETCH statement cannot return multiple rows', SqlState.featureNotSupported);
  }
  reader.expect('into');
  return { ...move, targets: readTargets(reader) };
}

export const readClose = (reader: Reader): Clause<'close'> => ({
  kind: 'close',
  cursor: readVariable(reader),
});
