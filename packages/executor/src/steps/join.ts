/** Joins: a loop over the left side that runs the right side for each row. */
import {
  type Columns,
  type Expr,
  filter,
  outerColumnsOf,
  outputsOf,
  type Plan,
  type PlanOf,
  restrictionOf,
  unionOf,
} from '@minisql/planner/internal';
import { openLoop, rangeLoop } from '../code/loops.js';
import { alsoNeeding, neededFrom } from '../code/needs.js';
import { NULL } from '../code/operand.js';
import type { Consumer, Scope } from '../code/scope.js';
import { Outcome } from '../expressions/choices.js';
import { whenAll } from '../expressions/predicates.js';
import { type Cursor, readCursor } from './cursor.js';
import { LookupTable } from './hash-lookup.js';
import { meteredCursor } from './metering.js';
import { openIndex } from './scan.js';
import { declareSpool, drainSpool, rowArray } from './spooled.js';

type Join = PlanOf<'join'>;

/** Gives null unless the plan is a lookup that is ready to be probed. */
export function openLookup(plan: Plan, scope: Scope): Cursor | null {
  if (plan.kind === 'indexScan') return openIndex(plan, scope);
  return plan.kind === 'hashLookup' ? (scope.find<LookupTable>(plan)?.open(scope) ?? null) : null;
}

/** The padded row is one more turn of the loop over the matches, so that what follows is written once. */
function padLookup(
  cursor: Cursor,
  conditions: readonly Expr[],
  right: Plan,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const columns = neededFrom(right, needed);
  const isMatched = program.variable('matched', 'false');
  const row = program.variable('row', cursor.first);
  const turn = (skip: string | null): void => {
    const outcomes = columns.map(() => new Outcome(program));
    const isMatch = program.variable('match', 'false');
    program.block(`if (${row} >= 0)`, () => {
      const match = cursor.rowOf(row);
      whenAll(conditions, match, () => {
        program.line(`${isMatch} = ${isMatched} = true;`);
        for (const [index, column] of columns.entries()) outcomes[index].assign(match.column(column));
      });
    });
    if (skip) program.line(`if (!${isMatch} && (${row} >= 0 || ${isMatched})) ${skip}`);
    consume(scope.with(columns, (_, index) => outcomes[index].finish(false)));
  };
  if (cursor.next === null) turn(null);
  else
    openLoop(program, `for (; ${row} >= -1; ${row} = ${row} < 0 ? -2 : ${cursor.next(row)})`, () =>
      turn('continue;'),
    );
}

function padAnyPlan(right: Plan, scope: Scope, needed: Columns, consume: Consumer): void {
  const { program } = scope;
  const columns = neededFrom(right, needed);
  const spool = declareSpool(scope, (add) => {
    const isMatched = program.variable('matched', 'false');
    scope.produce(right, needed, (match) => {
      program.line(`${isMatched} = true;`);
      add(rowArray(columns, match));
    });
    program.block(`if (!${isMatched})`, () =>
      add(
        rowArray(
          columns,
          scope.with(columns, () => NULL),
        ),
      ),
    );
  });
  drainSpool(spool, columns, scope, consume);
}

function produceFullJoin(join: Join, scope: Scope, needed: Columns, consume: Consumer): void {
  const { program } = scope;
  const { left, right, conditions } = join;
  const keyed = conditions.flatMap((condition) => {
    const restriction = restrictionOf(condition, outputsOf(right));
    return restriction?.operator === '=' ? [restriction] : [];
  });
  const [keys, probes] = [keyed.map(({ subject }) => subject), keyed.map(({ value }) => value)];
  const columns = neededFrom(join, needed);
  const read = alsoNeeding(needed, conditions);
  const spool = declareSpool(scope, (add) => {
    const table = new LookupTable(
      { kind: 'hashLookup', input: right, keys, probes, unique: false },
      scope,
      read,
      true,
    );
    const matchedRows = program.define('matched', `new Uint8Array(${table.count})`);
    const addPadded = (row: Scope, missing: Plan): void =>
      add(
        rowArray(
          columns,
          row.with(neededFrom(missing, needed), () => NULL),
        ),
      );
    scope.produce(left, read, (leftRow) => {
      const isMatched = program.variable('matched', 'false');
      const cursor = table.open(leftRow);
      let number = '';
      const rowOf = (row: string): Scope => {
        number = row;
        return cursor.rowOf(row);
      };
      readCursor({ ...cursor, rowOf }, program, (pair) =>
        whenAll(conditions, pair, () => {
          program.line(`${isMatched} = true; ${matchedRows}[${number}] = 1;`);
          add(rowArray(columns, pair));
        }),
      );
      program.block(`if (!${isMatched})`, () => addPadded(leftRow, right));
    });
    rangeLoop(program, {
      to: table.count,
      body: (row) =>
        program.block(`if (${matchedRows}[${row}] === 0)`, () => addPadded(table.rowOf(row, scope), left)),
    });
  });
  drainSpool(spool, columns, scope, consume);
}

export function produceJoin(join: Join, scope: Scope, needed: Columns, consume: Consumer): void {
  if (join.type === 'full') {
    produceFullJoin(join, scope, needed, consume);
    return;
  }
  const right = filter(join.right, join.conditions);
  scope.produce(join.left, unionOf([needed, outerColumnsOf(right)]), (row) => {
    if (join.type === 'inner') {
      row.produce(right, needed, consume);
      return;
    }
    const [lookup, conditions] = right.kind === 'filter' ? [right.input, right.conditions] : [right, []];
    const cursor = openLookup(lookup, row);
    if (cursor)
      padLookup(meteredCursor(lookup, row.program, cursor), conditions, right, row, needed, consume);
    else padAnyPlan(right, row, needed, consume);
  });
}
