import { openLoop } from '../code/loops.js';
import type { Program } from '../code/program.js';
import type { Consumer, Scope } from '../code/scope.js';

/** The rows that an index or a hash table finds, as code that gives their numbers one by one, and then -1. */
export interface Cursor {
  readonly first: string;
  /** Null if there is never a second row. */
  readonly next: ((row: string) => string) | null;
  rowOf(row: string): Scope;
}

export function readCursor({ first, next, rowOf }: Cursor, program: Program, consume: Consumer): void {
  if (next === null) {
    const row = program.define('row', first);
    program.block(`if (${row} >= 0)`, () => consume(rowOf(row)));
    return;
  }
  const row = program.name('row');
  openLoop(program, `for (let ${row} = ${first}; ${row} >= 0; ${row} = ${next(row)})`, () =>
    consume(rowOf(row)),
  );
}
