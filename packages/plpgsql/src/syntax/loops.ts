import { INT4, RECORD } from '@minisql/types';
import { readCursorArguments } from './cursors.js';
import { readQuerySource } from './queries.js';
import { type Reader, spellingOf } from './reader.js';
import { lookUp, readTargets } from './targets.js';
import type { Clause, Landmark, Statement } from './tree.js';

function readLoopBody(reader: Reader, { label }: Landmark): Statement[] {
  reader.expect('loop');
  const body = reader.statementsUntil('end');
  reader.expect('end', 'loop');
  reader.acceptEndLabel(label);
  return body;
}

/** Only `..` tells a loop over numbers from one over a query. */
function isRangeAhead(reader: Reader): boolean {
  for (let distance = 0; reader.peek(distance).kind !== 'end'; distance++) {
    const spelling = spellingOf(reader.peek(distance));
    if (spelling === '..' || spelling === 'loop') return spelling === '..';
  }
  return false;
}

function readRangeLoop(reader: Reader, landmark: Landmark): Clause<'forRange'> {
  const name = reader.expectName();
  reader.expect('in');
  const reverse = reader.accept('reverse');
  const from = reader.expressionUntil('..');
  reader.expect('..');
  const to = reader.expressionUntil('loop', 'by');
  const step = reader.accept('by') ? reader.expressionUntil('loop') : null;
  const variable = reader.declare({ name, type: { kind: 'fixed', type: INT4 } });
  return {
    kind: 'forRange',
    landmark,
    variable,
    reverse,
    from,
    to,
    step,
    body: readLoopBody(reader, landmark),
  };
}

function readFor(reader: Reader, landmark: Landmark): Clause {
  if (isRangeAhead(reader)) return readRangeLoop(reader, landmark);
  const cursor =
    spellingOf(reader.peek(1)) === 'in' ? lookUp(reader, [reader.nameAt(2) ?? ''])?.variable : undefined;
  if (cursor?.cursor) {
    const name = reader.expectName();
    reader.skip(2);
    const source = readCursorArguments(reader, cursor.name, cursor.cursor);
    const variable = reader.declare({ name, type: { kind: 'fixed', type: RECORD } });
    return { kind: 'forCursor', landmark, variable, cursor, source, body: readLoopBody(reader, landmark) };
  }
  if (!lookUp(reader, reader.dottedName())) {
    throw reader.error(
      'loop variable of loop over rows must be a record variable or list of scalar variables',
    );
  }
  const targets = readTargets(reader);
  reader.expect('in');
  const source = readQuerySource(reader, 'loop');
  return { kind: 'forRows', landmark, targets, source, body: readLoopBody(reader, landmark) };
}

function readForeach(reader: Reader, landmark: Landmark): Clause<'foreach'> {
  const targets = readTargets(reader);
  let slice = 0;
  if (reader.accept('slice')) {
    if (reader.token.kind !== 'number' || !/^\d+$/.test(reader.token.value)) throw reader.unexpected();
    slice = Number(reader.advance().value);
  }
  reader.expect('in', 'array');
  const array = reader.expressionUntil('loop');
  return { kind: 'foreach', landmark, targets, slice, array, body: readLoopBody(reader, landmark) };
}

export function readLoop(reader: Reader, label: string | null): Clause {
  const landmark = { label, isLoop: true };
  return reader.within(landmark, () => {
    if (reader.accept('for')) return readFor(reader, landmark);
    if (reader.accept('foreach')) return readForeach(reader, landmark);
    const condition = reader.accept('while') ? reader.expressionUntil('loop') : null;
    return { kind: 'while', landmark, condition, body: readLoopBody(reader, landmark) };
  });
}

/** What follows EXIT or CONTINUE. */
export function readExit(reader: Reader, continues: boolean): Clause<'exit'> {
  const label = reader.at('when', ';') ? null : reader.expectName();
  const landmark = reader.landmarks.findLast((each) => (label === null ? each.isLoop : each.label === label));
  if (!landmark) {
    throw reader.error(
      label === null
        ? `${continues ? 'CONTINUE' : 'EXIT'} cannot be used outside a loop`
        : `there is no label "${label}" attached to any block or loop enclosing this statement`,
    );
  }
  if (continues && !landmark.isLoop) throw reader.error(`block label "${label}" cannot be used in CONTINUE`);
  return {
    kind: 'exit',
    landmark,
    continues,
    condition: reader.accept('when') ? reader.expressionUntil(';') : null,
  };
}
