/** The code that counts rows and time, which only a program with a meter gets. */
import type { Plan } from '@minisql/planner/internal';
import type { Program } from '../code/program.js';
import type { Consumer } from '../code/scope.js';
import type { Cursor } from './cursor.js';

export function metered(
  step: Plan,
  program: Program,
  consume: Consumer,
  write: (consume: Consumer) => void,
): void {
  if (program.meter === null) {
    write(consume);
    return;
  }
  const [meter, gauge] = [program.constant(program.meter), program.constant(program.meter.gaugeOf(step))];
  const outer = program.define('outer', `${meter}.switchTo(${gauge})`);
  program.line(`${gauge}.loops++;`);
  write((row) => {
    program.line(`${gauge}.rows++; ${meter}.switchTo(${outer});`);
    consume(row);
    program.line(`${meter}.switchTo(${gauge});`);
  });
  program.line(`${meter}.switchTo(${outer});`);
}

/** For a lookup that its join reads by itself, and whose time is the join's. */
export function meteredCursor(step: Plan, program: Program, cursor: Cursor): Cursor {
  if (program.meter === null) return cursor;
  const gauge = program.constant(program.meter.gaugeOf(step));
  program.line(`${gauge}.loops++;`);
  return {
    ...cursor,
    rowOf(row) {
      program.line(`${gauge}.rows++;`);
      return cursor.rowOf(row);
    },
  };
}
